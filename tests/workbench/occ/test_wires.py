from itertools import pairwise

import Part
from hypothesis import given

from HermiteWorkbench.occ.wires import chains
from support.documents import V
from support.geometry import generators


@given(generators)
def test_shuffled_edges_with_small_gaps_form_their_chains(random):
    ring = [V(0, 0, 0), V(5, 0, 0), V(5, 4, 0), V(0, 4, 1), V(1e-6, 0, 0)]
    path = [V(9, 0, 0), V(12, 1, 0), V(15, 0, 0)]
    sides = [line[i : i + 2] for line in (ring, path) for i in range(len(line) - 1)]
    edges = [Part.makeLine(*sides[i][:: random.choice([-1, 1])]) for i in random.permutation(6)]
    found = chains(Part.Compound(edges))
    assert sorted((len(chain.edges), chain.closed) for chain in found) == [(2, False), (4, True)]
    for oriented_edges, _ in found:
        assert all((a.stop - b.start).Length < 2e-6 for a, b in pairwise(oriented_edges))


def test_a_chain_travels_as_its_wire_does():
    wire = Part.makePolygon([V(), V(1, 0, 0), V(1, 1, 0)])
    assert chains(wire)[0].edges[0].start == V()
    assert chains(wire.reversed())[0].edges[0].start == V(1, 1, 0)


def test_a_circle_is_a_closed_chain():
    assert [chain.closed for chain in chains(Part.makeCircle(3))] == [True]
