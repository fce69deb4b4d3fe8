"""Runs mixed traffic through a tunnel on each carrier while links flap, settings are reloaded and
peers restart. Fails if a packet is unaccounted for, or if memory or descriptors grow."""

import argparse
import sys
import time
from typing import Sequence

from lab import Lab
from lab.arguments import positive

from .books import Unbalanced
from .tunnel import Tunnel

_CARRIERS = ("ethernet", "ipip", "udp", "dtls")
_MEMORY_SLACK = 1 << 20
"""Buffers grow to the largest burst that they have seen, which may come late."""


def _run_traffic(tunnels: Sequence[Tunnel], seconds: float) -> None:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        for tunnel in tunnels:
            for load in tunnel.loads:
                load.step()
        time.sleep(0.04)


def _start_streams(tunnels: Sequence[Tunnel], seconds: float) -> None:
    for tunnel in tunnels:
        for load in tunnel.loads:
            load.start_stream(seconds)


def _reload(tunnels: Sequence[Tunnel], beat: float) -> None:
    _start_streams(tunnels, 6 * beat)
    for _ in range(3):
        _run_traffic(tunnels, 2 * beat)
        for tunnel in tunnels:
            tunnel.reload()
    for tunnel in tunnels:
        tunnel.audit()


def _flap(tunnels: Sequence[Tunnel], beat: float) -> None:
    _start_streams(tunnels, beat)
    _run_traffic(tunnels, beat / 2)
    for tunnel in tunnels:
        tunnel.cut_link()
    _run_traffic(tunnels, beat)
    for tunnel in tunnels:
        tunnel.mend_link()
    for tunnel in tunnels:
        tunnel.await_recovery()
        tunnel.audit("sent into a link that was going down")


def _restart(tunnels: Sequence[Tunnel], beat: float) -> None:
    for tunnel in tunnels:
        tunnel.audit()
        tunnel.stop_peer()
    _run_traffic(tunnels, beat)
    for tunnel in tunnels:
        tunnel.start_peer()
    for tunnel in tunnels:
        tunnel.await_recovery()
        tunnel.audit("sent to a peer that was away")


def _report(tunnel: Tunnel) -> bool:
    """Prints its figures, and returns whether it ended as small as it was after warming up."""
    warm, last = tunnel.footprints[len(tunnel.footprints) // 4], tunnel.footprints[-1]
    flat = last.memory <= warm.memory + _MEMORY_SLACK and last.descriptors <= warm.descriptors
    print(f"\n{tunnel.carrier}: {tunnel.tcp_octets / 1e6:,.0f} MB over TCP with equal hashes\n"
          f"  after a quarter and at the end: {warm.memory >> 10:,} and {last.memory >> 10:,} KiB "
          f"resident, {warm.descriptors} and {last.descriptors} descriptors"
          f"{'' if flat else ': GROWING'}")
    for fate, count in tunnel.fates.most_common():
        print(f"  {count:>10,}  {fate}")
    return flat


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/soak", description=__doc__)
    parser.add_argument("--seconds", type=positive, default=600, help="default: 600")
    return parser.parse_args()


def main() -> int:
    seconds = _arguments().seconds
    beat = min(1, seconds / 20)
    with Lab() as lab:
        try:
            tunnels = [Tunnel(lab, carrier) for carrier in _CARRIERS]
            start, rounds = time.monotonic(), 0
            while time.monotonic() - start < seconds:
                for phase in (_reload, _flap, _reload, _restart):
                    phase(tunnels, beat)
                rounds += 1
                print(f"round {rounds} done after {time.monotonic() - start:.0f} s",
                      file=sys.stderr)
        except (AssertionError, OSError, RuntimeError, Unbalanced) as error:
            print(f"{lab.logs()}\nscripts/soak: {error}", file=sys.stderr)
            return 1
    print(f"On each tunnel: {6 * rounds} reloads, {rounds} link flaps, {rounds} peer restarts. "
          "Every packet is accounted for.")
    return 0 if sum(map(_report, tunnels)) == len(tunnels) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
