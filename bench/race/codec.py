"""Runs the Google Benchmark program for the kernels and the codec's steps."""

import json
import subprocess

from lab import program

from .measures import Samples


def time_steps(rounds: int) -> Samples:
    """Nanoseconds of processor time for one packet of 1,500 octets, by step."""
    report = subprocess.run(
        [program("codec_bench"), "--benchmark_format=json", "--benchmark_time_unit=ns",
         "--benchmark_min_time=0.05", f"--benchmark_repetitions={rounds}",
         "--benchmark_enable_random_interleaving=true"],
        stdout=subprocess.PIPE, check=True).stdout
    times: Samples = {}
    for run in sorted(json.loads(report)["benchmarks"], key=lambda run: int(run["family_index"])):
        if run["run_type"] == "iteration":
            times.setdefault(run["run_name"], []).append(run["cpu_time"])
    return times
