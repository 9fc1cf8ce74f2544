// GC, ECA and λ-Hybrid in exact arithmetic, for rational distances and weights.
//
//     trsp conform --algorithm hybrid -- node examples/port.js
//
// All distances are multiplied by one common denominator, and all weights by another. A number
// is then a BigInt or Infinity, which JavaScript compares with each other exactly.

"use strict";

const plus = (...xs) => (xs.includes(Infinity) ? Infinity : xs.reduce((a, b) => a + b, 0n));
const times = (x, factor) => (x === Infinity ? x : x * factor);
const least = (xs) => xs.reduce((a, b) => (b < a ? b : a), Infinity);
const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));

function fraction(text) {
  const [top, bottom = "1"] = String(text).split("/");
  return [top === "inf" ? Infinity : BigInt(top), BigInt(bottom)];
}

// A function that reads any of these texts as a whole number of their common unit.
function inCommonUnit(texts) {
  const unit = texts.map(fraction).reduce((m, [, bottom]) => (m * bottom) / gcd(m, bottom), 1n);
  return (text) => {
    const [top, bottom] = fraction(text);
    return times(top, unit / bottom);
  };
}

function readInstance({ k, stops, trips, walk, transit }) {
  const length = inCommonUnit([walk.matrix, transit?.matrix ?? []].flat(2));
  const weight = inCommonUnit(trips.map((trip) => trip.riders ?? 1));
  const metric = ({ labels, matrix }) => {
    const rows = matrix.map((row) => row.map(length));
    return (p, q) => rows[labels.indexOf(p)][labels.indexOf(q)];
  };
  return {
    k: BigInt(k),
    stops,
    trips: trips.map((trip) => ({
      riders: weight(trip.riders ?? 1),
      ends: [trip.from, trip.to].map((place) => ({ place, active: true })),
    })),
    walk: metric(walk),
    ride: transit ? metric(transit) : () => 0n,
  };
}

function solve({ algorithm, lambda = "1/2", pair_rule = "joint", loops = "recheck", instance }) {
  if (!["gc", "eca", "hybrid"].includes(algorithm)) throw new Error(`no algorithm ${algorithm}`);
  const { k, stops, trips, walk, ride } = readInstance(instance);
  const n = plus(...trips.map((trip) => trip.riders));
  const meetsQuota = (weight) => weight * k >= 2n * n;
  const opened = new Set();

  // A price is the radius at which a trip or an endpoint comes within reach. With λ = p/q, a
  // cost c is priced at p·c and a distance d at q·d, so that nothing is ever divided.
  const [p, q] = fraction(algorithm === "hybrid" ? lambda : "1");
  const tripsBy = (usable) =>
    trips
      .filter(({ ends }) => ends.every((end) => end.active))
      .map(({ ends, riders }) => {
        const [a, b] = ends.map((end) => end.place);
        const boarding = (y) => usable.map((z) => plus(walk(a, y), ride(y, z), walk(z, b)));
        const cost = least([walk(a, b), ...usable.flatMap(boarding)]);
        return { ends, riders, price: times(cost, p || 1n) };
      });
  const endpointsBy = (usable) =>
    trips.flatMap(({ ends, riders }) =>
      ends
        .filter((end) => end.active)
        .map((end) => {
          const d = least(usable.map((y) => walk(end.place, y)));
          return { ends: [end], riders, price: p === 0n && d > 0n ? Infinity : times(d, q) };
        }),
    );

  // An offer is a move, with the radius at which it is due. Its rank decides at equal radius.
  const retirement = (rank, members) => {
    return { rank, members, opens: [], due: least(members.map((x) => x.price)) };
  };
  const opening = (rank, opens, members) => {
    const within = (r) => plus(...members.filter((x) => x.price <= r).map((x) => x.riders));
    const due = least(members.map((x) => x.price).filter((r) => meetsQuota(within(r))));
    return { rank, members, opens, due };
  };
  function* offers() {
    if (algorithm !== "gc") yield retirement(0, tripsBy([...opened]));
    if (algorithm !== "eca") yield retirement(1, endpointsBy([...opened]));
    for (const [i, y] of stops.entries()) {
      if (algorithm !== "eca" && !opened.has(y)) yield opening(3, [y], endpointsBy([...opened, y]));
      for (const z of stops.slice(i + 1)) {
        if (algorithm === "gc" || (opened.has(y) && opened.has(z))) continue;
        yield opening(2, [y, z], tripsBy(pair_rule === "joint" ? [...opened, y, z] : [y, z]));
      }
    }
  }

  for (let last = { radius: 0n, rank: 0 }; ; ) {
    let next = { radius: Infinity, turn: -1 };
    for (const offer of offers()) {
      const radius = offer.due < last.radius ? last.radius : offer.due;
      // The printed loops finish a pass through the ranks before they return to an earlier one.
      const waits = loops === "printed" && radius === last.radius && offer.rank < last.rank;
      const turn = offer.rank + (waits && algorithm !== "gc" ? 4 : 0);
      if (radius < next.radius || (radius === next.radius && turn < next.turn)) {
        next = { ...offer, radius, turn };
      }
    }
    if (next.radius === Infinity) return [...opened];
    for (const stop of next.opens) opened.add(stop);
    for (const { ends, price } of next.members) {
      if (price <= next.radius) ends.forEach((end) => (end.active = false));
    }
    last = next;
  }
}

require("node:readline")
  .createInterface({ input: process.stdin })
  .on("line", (line) => console.log(JSON.stringify({ stops: solve(JSON.parse(line)) })));
