"""Speed and memory of the tracing commands on a made-up mix of protocols, as Markdown tables.

Times are processor time, which other work on the machine disturbs least.
"""

import argparse
import filecmp
import random
import statistics
import struct
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from lab import BLOAT
from lab.capture import Frame, write_pcap
from lab.packets import BROADCAST, IPV4_TYPE, IPV6_TYPE, SOME_MAC, ipv4, udp
from messages import FRAMES, WITH_FIELDS

FORMATS = ("xml", "jsonl", "mbox", "hessian", "json-b", "json-c", "wire")
MEGABYTE = 1_000_000


def frames(octets: int) -> Iterator[bytes]:
    """A lab's mix. Of each 20 packets, 9 are bulk TCP with its acknowledgements, 1 is plain UDP,
    and 10 are messages of the protocols that have fields, each protocol as likely as any other."""
    noise = random.Random(1)
    protocols = [FRAMES[name] for name in WITH_FIELDS]
    while octets > 0:
        client, port = f"192.0.2.{noise.randrange(1, 255)}", noise.randrange(49_152, 65_536)
        packets = [udp(client, "198.51.100.1", 9, noise.randbytes(noise.randrange(20, 200)))]
        sequence = 0
        for size in (1448, 1448, 0) * 3:
            header = struct.pack("!HHIIBBHHH4sII", port, 50_000, sequence, 1, 0x80, 0x10, 502, 0, 0,
                                 b"\1\1\x08\x0a", 1, 1)
            packets.append(ipv4(client, "198.51.100.1", 6, header + noise.randbytes(size)))
            sequence += size
        batch: list[bytes] = [Frame.of(BROADCAST, SOME_MAC, IPV4_TYPE, each) for each in packets]
        batch += [noise.choice(messages) for messages in noise.choices(protocols, k=10)]
        octets -= sum(16 + len(frame) for frame in batch)
        yield from batch


def is_ip(frame: bytes) -> bool:
    return Frame(frame).ethertype in (IPV4_TYPE, IPV6_TYPE)


@dataclass
class Cost:
    seconds: float
    mebibytes: float


def costs(folder: Path, *commands: list[object]) -> list[Cost]:
    """Runs a pipeline. time(1) stands between, since a child of this process starts at its size."""
    processes: list[subprocess.Popen[bytes]] = []
    for number, command in enumerate(commands):
        source = processes[-1].stdout if processes else None
        processes.append(subprocess.Popen(
            ["time", "-f", "%U %S %M", "-o", str(folder / f"cost{number}"), *map(str, command)],
            stdin=source, stderr=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL if command is commands[-1] else subprocess.PIPE))
        if source:
            source.close()
    if any(process.wait() for process in processes):
        raise RuntimeError(f"{commands} failed")
    fields = [map(float, (folder / f"cost{n}").read_text().split()) for n in range(len(commands))]
    return [Cost(user + system, kibibytes / 1024) for user, system, kibibytes in fields]


def median_cost(folder: Path, command: list[object], runs: int) -> Cost:
    """The median time and the largest memory."""
    samples = [costs(folder, command)[0] for _ in range(runs)]
    return Cost(statistics.median(sample.seconds for sample in samples),
                max(sample.mebibytes for sample in samples))


def race(folder: Path, megabytes: int, runs: int) -> None:
    capture = write_pcap(folder / "race.pcap", frames(megabytes * MEGABYTE))
    pairs: list[tuple[str, list[object], list[object]]] = [
        ("Lines", [BLOAT, "trace", "-r", capture], ["tcpdump", "-nS", "-r", capture]),
        ("JSON", [BLOAT, "encode", capture, "--format", "jsonl"],
         ["tshark", "-T", "json", "-nr", capture]),
        ("XML", [BLOAT, "encode", capture], ["tshark", "-T", "pdml", "-nr", capture])]
    print(f"| {megabytes} MB, median of {runs} | Seconds | MiB | Against | Seconds "
          "| Times as fast |\n|---|---|---|---|---|---|")
    for output, command, rival in pairs:
        ours, theirs = (median_cost(folder, each, runs) for each in (command, rival))
        name = " ".join(map(str, rival[:-2]))
        print(f"| {output} | {ours.seconds:.2f} | {ours.mebibytes:.1f} | `{name}` "
              f"| {theirs.seconds:.2f} | {theirs.seconds / max(ours.seconds, 0.01):.1f} |",
              flush=True)


def scale(folder: Path, sizes: list[int], formats: list[str]) -> None:
    print(
        "\n| Format | Capture, MB | Encode, s | MiB | Decode, s | MiB |\n|---|---|---|---|---|---|")
    for megabytes in sizes:
        mixed = write_pcap(folder / "mixed.pcap", frames(megabytes * MEGABYTE))
        for name in formats:
            # The wire format keeps only IP packets.
            capture = mixed if name != "wire" else write_pcap(
                folder / "ip.pcap", filter(is_ip, frames(megabytes * MEGABYTE)))
            there, back = costs(folder, [BLOAT, "encode", capture, "--format", name],
                                [BLOAT, "decode", "-", "-o", folder / "out.pcap"])
            filecmp.clear_cache()
            if not filecmp.cmp(capture, folder / "out.pcap", shallow=False):
                raise RuntimeError(f"{name} did not give the capture back")
            print(f"| {name} | {megabytes} | {there.seconds:.2f} | {there.mebibytes:.1f} "
                  f"| {back.seconds:.2f} | {back.mebibytes:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/trace", description=__doc__)
    parser.add_argument("--race", type=int, default=50, metavar="MB",
                        help="size of the capture for the comparisons; 0 skips them")
    parser.add_argument("--runs", type=int, default=3, help="runs of each comparison")
    parser.add_argument(
        "--sizes", type=int, nargs="*", default=[100, 1000], metavar="MB",
        help="sizes for the round trips; the disk must hold three times the largest")
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=list(FORMATS))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="bloat-bench-") as folder:
        if arguments.race:
            race(Path(folder), arguments.race, arguments.runs)
        if arguments.sizes:
            scale(Path(folder), arguments.sizes, arguments.formats)


if __name__ == "__main__":
    main()
