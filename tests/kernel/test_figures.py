from HermiteWorkbench.kernel import figures


def test_limits_are_rounded_to_the_side_that_works():
    assert [figures.at_most(x) for x in (2 / 3, 5.0, 5 - 1e-14)] == ["0.666666", "5", "5"]
    assert [figures.at_least(x) for x in (1 / 3, 5.0, 1234567.1)] == ["0.333334", "5", "1234570"]
    assert [figures.round_size(x) for x in (0.0031, 1, 9.9, 730)] == [0.002, 1, 5, 500]
