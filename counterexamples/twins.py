"""Clustering as a special case of stop placement with transit costs, with no loss in the ratio."""

from dataclasses import replace

from reference.instance import Clustering, Instance
from reference.metrics import Graph
from reference.reductions import clustering_to_trsp


def twins(clustering: Clustering) -> Instance:
    """Lemma 1's two copies, where the only rides are free ones between a centre's own two."""
    rides = Graph((f"a:{centre}", f"b:{centre}", 0) for centre in clustering.stops)
    return replace(clustering_to_trsp(clustering), transit=rides)
