"""Races bloatd against other tunnels in network namespaces, and prints Markdown tables."""

import argparse
import sys
from pathlib import Path
from typing import Iterator

from lab import Lab
from lab.arguments import positive, some_of
from lab.programs import BIN

from .chart import draw
from .codec import time_steps
from .contestants import CONTESTANTS
from .markdown import with_table
from .measures import GROUPS, MEASURES, Samples
from .race import Race
from .report import codec_table, comparison_table, conditions, measure_table, price_table


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bench/run", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="groups and their measures:\n"
        + "".join(f"  {name:9} {' '.join(group)}\n" for name, group in GROUPS.items())
        + "  codec     the library's steps, without a network\n\nexamples:\n"
          "  bench/run --measures links,switch,sites\n"
          "  bench/run --measures slow,lossy --contestants wireguard,keyed-auto --rounds 3\n"
          "  bench/run --measures tcp --against build-release/bin")
    parser.add_argument("--measures", type=some_of([*GROUPS, "codec", *MEASURES]),
                        default=[*GROUPS, "codec"], metavar="A,B",
                        help="groups or single measures; default: all")
    parser.add_argument("--contestants", type=some_of(CONTESTANTS), metavar="A,B",
                        help=f"instead of each measure's own; any of {', '.join(CONTESTANTS)}")
    parser.add_argument("--rounds", type=positive, default=5, help="default: 5")
    parser.add_argument("--seconds", type=positive, default=2, help="of a sample; default: 2")
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--against", type=Path, metavar="FOLDER",
                        help="race this build against the bloatd and bloat in FOLDER")
    either.add_argument("--update", type=Path, metavar="PAGE",
                        help="also put the tables into PAGE, such as docs/performance.md, "
                             "and draw throughput.svg beside it")
    arguments = parser.parse_args()
    if arguments.against and not (arguments.against / "bloatd").is_file():
        parser.error(f"--against: there is no bloatd in {arguments.against}")
    if arguments.update and not arguments.update.is_file():
        parser.error(f"--update: there is no file {arguments.update}")
    return arguments


def _tables(race: Race, names: list[str], arguments: argparse.Namespace) -> Iterator[str]:
    prices: dict[str, Samples] = {}
    for name in names:
        contestants = [each for each in arguments.contestants or MEASURES[name].baselines
                       if CONTESTANTS[each].ours or not arguments.against]
        ours, *theirs = race.run(name, contestants)
        if theirs:
            yield comparison_table(name, ours, theirs[0])
        elif name in GROUPS["price"]:
            prices[name] = ours
        else:
            yield measure_table(name, ours)
        if name == "tcp" and ours and arguments.update:
            arguments.update.with_name("throughput.svg").write_text(draw(ours))
    yield price_table(prices)


def main() -> int:
    arguments = _arguments()
    builds = [BIN, *([arguments.against.resolve()] if arguments.against else [])]
    failed = False

    def show(table: str) -> None:
        print(table, end="", flush=True)
        if table and arguments.update:
            try:
                arguments.update.write_text(with_table(arguments.update.read_text(), table))
            except LookupError as error:
                print(f"bench/run: {arguments.update}: {error}", file=sys.stderr)

    show(conditions(arguments.rounds, arguments.seconds))
    for group, measures in GROUPS.items():
        names = [name for name in measures if {group, name} & set(arguments.measures)]
        with Lab() as lab:
            race = Race(lab, builds, arguments.rounds, arguments.seconds)
            for table in _tables(race, names, arguments):
                show(table)
            failed |= race.failed
    if "codec" in arguments.measures and not arguments.against:
        show(codec_table(time_steps(arguments.rounds)))
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
