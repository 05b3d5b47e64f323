# SPDX-License-Identifier: GPL-2.0-or-later
"""Runs tshark with and without the plugin, and says what each run cost."""
import dataclasses
import os
import pathlib
import re
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median_low
from typing import Sequence

AS_NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]


@dataclasses.dataclass
class Cost:
    seconds: float
    mebibytes: float
    lines: int
    errors: str


def run(command: Sequence[str], may_fail: bool = False) -> Cost:
    with tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors)
        assert process.stdout
        lines = 0
        while block := process.stdout.read(1 << 20):
            lines += block.count(b"\n")
        _, status, usage = os.wait4(process.pid, 0)
        errors.seek(0)
        if status and not may_fail:
            sys.exit(f"{' '.join(command)} failed:\n{errors.read()}")
        return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, lines, errors.read())


@dataclasses.dataclass
class Side:
    """One way of running tshark."""
    has_plugin: bool
    capture: pathlib.Path
    arguments: Sequence[str]


@dataclasses.dataclass
class Bench:
    stage: pathlib.Path
    empty: pathlib.Path
    rounds: int

    def command(self, side: Side, tool: Sequence[str] = ()) -> list[str]:
        plugins = self.stage / ("plugins" if side.has_plugin else "none")
        return [*(AS_NOBODY if os.geteuid() == 0 else []), "env", f"HOME={self.stage}",
                f"XDG_CONFIG_HOME={self.stage}", f"WIRESHARK_PLUGIN_DIR={plugins}", *tool,
                "tshark", "-n", "-r", str(side.capture), *side.arguments]

    def cost_on(self, core: int, side: Side) -> Cost:
        """Less the time of an empty capture, which may fail for having no router."""
        pinned = ["taskset", "--cpu-list", str(core)]
        start_up = run(self.command(dataclasses.replace(side, capture=self.empty), pinned),
                       may_fail=True)
        cost = run(self.command(side, pinned))
        return dataclasses.replace(cost, seconds=cost.seconds - start_up.seconds)

    def share_a_core(self, sides: Sequence[Side]) -> list[Cost]:
        """A shared machine's speed drifts by half within seconds, but alike for runs that take
        turns on one core. The quicker side is repeated until the slower has ended."""
        core = max(os.sched_getaffinity(0))
        ended: list[list[Cost]] = [[] for _ in sides]
        failed = threading.Event()

        def repeat(side: Side, costs: list[Cost]) -> None:
            try:
                while not all(ended) and not failed.is_set():
                    cost = self.cost_on(core, side)
                    if not all(ended):
                        costs.append(cost)
            except BaseException:
                failed.set()
                raise

        with ThreadPoolExecutor(len(sides)) as pool:
            list(pool.map(repeat, sides, ended))
        return [dataclasses.replace(costs[0], seconds=mean(cost.seconds for cost in costs))
                for costs in ended]

    def costs(self, base: Side, other: Side) -> list[Cost]:
        """Those of the round with the median ratio."""
        rounds = [self.share_a_core([base, other]) for _ in range(self.rounds)]
        rounds.sort(key=lambda pair: pair[1].seconds / pair[0].seconds)
        return rounds[len(rounds) // 2]

    def count_instructions(self, side: Side) -> int:
        callgrind = ["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null"]
        outputs = [run(self.command(side, callgrind)).errors for _ in range(self.rounds)]
        return median_low(int(re.findall(r"Collected : (\d+)", text)[0]) for text in outputs)

    def instructions(self, *sides: Side) -> list[int]:
        """Less those of reading an empty capture. Counts do not mind sharing the machine."""
        start_ups = [dataclasses.replace(side, capture=self.empty) for side in sides]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            counts = list(pool.map(self.count_instructions, [*sides, *start_ups]))
        return [count - start_up for count, start_up in zip(counts, counts[len(sides):])]
