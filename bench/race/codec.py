"""Runs the Google Benchmark program for the kernels and the codec's steps."""

import json
import subprocess
from collections import defaultdict
from statistics import median

from lab import program

from .report import figure, table

_NANOSECONDS = {"ns": 1, "us": 1e3, "ms": 1e6, "s": 1e9}


def codec_tables(rounds: int) -> str:
    report = subprocess.run(
        [program("codec_bench"), "--benchmark_format=json", "--benchmark_min_time=0.05",
         f"--benchmark_repetitions={rounds}", "--benchmark_enable_random_interleaving=true"],
        stdout=subprocess.PIPE, check=True).stdout
    runs = [run for run in json.loads(report)["benchmarks"] if run["run_type"] == "iteration"]
    times, rates = defaultdict(list), defaultdict(list)
    for run in sorted(runs, key=lambda run: (run["family_index"],
                                             run["per_family_instance_index"])):
        times[run["run_name"]].append(run["cpu_time"] * _NANOSECONDS[run["time_unit"]])
        if "bytes_per_second" in run:
            rates[run["run_name"]].append(run["bytes_per_second"] / 1e9)
    return table("Kernels and codec steps", ["Step", "ns", "Lowest to highest", "GB/s"],
                 ([f"`{name}`", figure(median(values)),
                   f"{figure(min(values))} to {figure(max(values))}",
                   figure(median(rates[name])) if rates[name] else ""]
                  for name, values in times.items()))
