"""A certificate as an SVG drawing: the walks, the fairest run's stops, and its witness."""

from collections.abc import Iterator
from html import escape
from textwrap import wrap

from counterexamples.certificate import Certificate
from counterexamples.reshaping import places
from reference.errors import TooLargeError
from reference.metrics import Scale
from reference.number_text import format_number
from trsp.render.captions import edges, line_of, ratio_name, subject, tie_break_note
from trsp.render.layout import layout
from trsp.savings import savings

MAX_POINTS = 60

_INK, _GREY, _OPEN, _WITNESS = "#1a1a1a", "#777777", "#0b5fa5", "#c2510a"
_EDGE, _MARGIN, _LINE = 125, 50, 20
_CHARACTER = 7.6
"""A generous width for one character, since the viewer chooses the font."""


def svg(certificate: Certificate) -> str:
    """The drawing, which is not to scale. Raises `TooLargeError` past `MAX_POINTS` points."""
    instance = certificate.instance
    points = list(dict.fromkeys([*places(instance), *instance.walk.labels]))
    if len(points) > MAX_POINTS:
        raise TooLargeError(f"a drawing may have {MAX_POINTS} points, not {len(points)}")
    pitch = max(70, max(map(len, points)) * _CHARACTER + 30)
    side = max(_MARGIN, pitch / 2 + 10)
    if line := line_of(instance):
        pitch = max(pitch, max(len(str(x)) for x in line) * _CHARACTER + 20)
        at = {
            point: complex(side + i * pitch, _MARGIN + 40 + 38 * j)
            for i, names in enumerate(line.values())
            for j, point in enumerate(names)
        }
        ticks = [complex(side + i * pitch, _MARGIN) for i in range(len(line))]
        shapes = [_segment(ticks[0] - 20, ticks[-1] + 20)]
        for tick, (x, names) in zip(ticks, line.items(), strict=True):
            shapes += [_segment(tick - 5j, at[names[-1]]), _text(tick - 18j, str(x))]
    else:
        walks = [edge for edge in edges(instance.walk) if edge[0] != edge[1]]
        spots = layout(points, [(p, q) for p, q, _ in walks])
        unit = max(_EDGE, 1.5 * pitch)
        at = {point: z * unit + complex(side, _MARGIN - 10) for point, z in spots.items()}
        shapes = [_segment(at[p], at[q]) for p, q, _ in walks]
        for p, q, length in walks:
            middle, label = (at[p] + at[q]) / 2, format_number(length)
            shapes += [_box(middle, label, 16, "white", "none", 0, 6), _text(middle, label)]
    shapes += [_point(certificate, point, z) for point, z in at.items()]

    width = max(640, max(z.real for z in at.values()) + side)
    height = max(z.imag for z in at.values()) + _MARGIN
    for colour, note in _notes(certificate):
        for text in wrap(note, int((width - 40) / _CHARACTER)):
            shapes.append(_text(complex(20, height), text, colour, "start"))
            height += _LINE
    size = f'width="{width:.0f}" height="{height:.0f}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width:.0f} {height:.0f}"'
            ' font-family="DejaVu Sans, Verdana, sans-serif" font-size="13">',
            f"<title>{_escaped(_headline(certificate))}</title>",
            f'<rect {size} fill="white"/>',
            *shapes,
            "</svg>\n",
        ]
    )


def _escaped(text: str) -> str:
    return escape("".join(c if c.isprintable() else "?" for c in text))


def _text(z: complex, text: str, colour: str = _INK, anchor: str = "middle") -> str:
    place = f'x="{z.real:.1f}" y="{z.imag + 4.5:.1f}"'
    return f'<text {place} text-anchor="{anchor}" fill="{colour}">{_escaped(text)}</text>'


def _segment(a: complex, b: complex) -> str:
    ends = f'x1="{a.real:.1f}" y1="{a.imag:.1f}" x2="{b.real:.1f}" y2="{b.imag:.1f}"'
    return f'<line {ends} stroke="{_GREY}" stroke-width="1.5"/>'


def _box(
    z: complex, label: str, height: int, fill: str, stroke: str, thickness: float, padding: int
) -> str:
    width = max(height, len(label) * _CHARACTER + padding)
    return (
        f'<rect x="{z.real - width / 2:.1f}" y="{z.imag - height / 2:.1f}" width="{width:.1f}" '
        f'height="{height}" fill="{fill}" stroke="{stroke}" stroke-width="{thickness}"/>'
    )


def _point(certificate: Certificate, name: str, z: complex) -> str:
    witness = certificate.verdict.witness
    if name not in certificate.instance.stops:
        radii = f'rx="{max(13, len(name) * _CHARACTER / 2 + 8):.1f}" ry="13"'
        centre = f'cx="{z.real:.1f}" cy="{z.imag:.1f}"'
        return f'<ellipse {centre} {radii} fill="white" stroke="{_INK}"/>' + _text(z, name)
    wanted, opened = witness is not None and name in witness.stops, name in certificate.stops
    fill, stroke = _OPEN if opened else "white", _WITNESS if wanted else _INK
    box = _box(z, name, 28, fill, stroke, 4 if wanted else 1, 14)
    return box + _text(z, name, "white" if opened else _INK)


def _headline(certificate: Certificate) -> str:
    target = certificate.target
    return (
        f"With k = {certificate.instance.k}, {subject(target)} has a {ratio_name(target)} of "
        f"{format_number(certificate.ratio)}{tie_break_note(certificate)}, "
        f"above the claimed {format_number(target.ratio)}."
    )


def _notes(certificate: Certificate) -> Iterator[tuple[str, str]]:
    """The lines below the picture, each after its colour."""
    instance, witness = certificate.instance, certificate.verdict.witness
    yield _INK, _headline(certificate)
    yield _OPEN, f"Open (filled): {', '.join(certificate.stops) or 'no stops'}"
    members = []
    if witness is not None:
        yield _WITNESS, f"The witness prefers (thick frame): {', '.join(witness.stops)}"
        members = savings(instance, certificate.stops, certificate.target.property, witness)
    for i, trip in enumerate(instance.trips):
        parts = [f"Trip {i}: {trip.origin} to {trip.destination}"]
        parts += [f"{trip.riders} riders"] if trip.riders != 1 else []
        own = [member for member in members if member.trip == i]
        for member in own:
            what = "cost"
            if member.endpoint is not None:
                what = f"walk at {instance.datapoints[member.endpoint].place}"
            old, new = format_number(member.old), format_number(member.new)
            parts.append(f"{what} would fall from {old} to {new}")
        yield _WITNESS if own else _INK, ", ".join(parts)
    if instance.null_transit:
        yield _INK, "Riding is free."
    elif isinstance(instance.transit, Scale):
        yield _INK, f"Riding costs {format_number(instance.transit.factor)} times the walk."
    else:
        rides = (f"{p}–{q}: {format_number(x)}" for p, q, x in edges(instance.transit))
        yield _INK, f"Rides, by shortest paths: {', '.join(rides) or 'none'}"
    numbers = "positions" if line_of(instance) else "walking distances"
    yield _GREY, f"Boxes are candidate stops, and numbers are {numbers}. Not to scale."
