# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark. docs/performance.md has its method and results; bench/run.sh starts it."""
import argparse
import dataclasses
import os
import pathlib
import subprocess
import sys
from typing import Iterable

import captures
from measure import Bench, Cost, Side, run

MESSAGES = 100_000
STOCK_FILTERS = {"isis": "isis.lsp.sequence_number == 0", "bgp": "bgp.type == 3"}
LSEXT_FILTERS = {"isis": "lsext.te.color == 999", "bgp": "lsext.queue.id == 999"}
EXPERT_FILTER = "_ws.expert.severity >= warning"
TITLES = {"isis": "IS-IS", "bgp": "BGP-LS"}


@dataclasses.dataclass
class Workshop:
    bench: Bench
    pcapgen: str

    def written(self, frames: Iterable[bytes], name: str = "capture") -> pathlib.Path:
        path = self.bench.stage / f"{name}.pcap"
        captures.write_pcap(path, frames)
        path.chmod(0o644)
        return path

    def generated(self, protocol: str, messages: int, *flags: str,
                  nodes: int = 1000) -> pathlib.Path:
        path = self.bench.stage / "generated.pcap"
        updates = messages - nodes if protocol == "isis" else messages
        run([self.pcapgen, "--protocol", protocol, "--nodes", str(nodes), "--updates", str(updates),
             *flags, "-w", str(path)])
        path.chmod(0o644)
        return path


def filtered(expression: str) -> list[str]:
    return ["-q", "-Y", expression]


def show(work: str, result: str, target: str = "", met: bool = True) -> None:
    print(f"| {work} | {result} | {target}{'' if met else ', missed'} |", flush=True)


def show_cpu(work: str, stock: Cost, ours: Cost, target: float) -> None:
    ratio = ours.seconds / stock.seconds
    show(work, f"{ratio:.2f}x CPU of {stock.seconds:.1f} s; {extra_memory(stock, ours)}",
         f"{target}x", ratio <= target)


def extra_memory(stock: Cost, ours: Cost) -> str:
    return f"{ours.mebibytes - stock.mebibytes:+.0f} MiB on {stock.mebibytes:.0f}"


def idle(shop: Workshop) -> None:
    def compare(work: str, capture: pathlib.Path, expression: str, target: float) -> None:
        stock, ours = shop.bench.instructions(
            *(Side(has_plugin, capture, filtered(expression)) for has_plugin in (False, True)))
        show(work, f"{ours / stock:.3f}x instructions", f"{target}x", ours / stock <= target)

    compare("DNS and HTTP", shop.written(captures.dns_and_http(MESSAGES)), "ip.ttl == 0", 1.005)
    for protocol, expression in STOCK_FILTERS.items():
        compare(f"{TITLES[protocol]}, no extension", shop.generated(protocol, MESSAGES, "--plain"),
                expression, 1.03)
    compare("An IPv4 table of 1,000,000 prefixes", shop.written(captures.ipv4_table(MESSAGES, 10)),
            STOCK_FILTERS["bgp"], 1.03)


def busy(shop: Workshop) -> None:
    for protocol, title in TITLES.items():
        capture = shop.generated(protocol, 2 * MESSAGES)
        stock_filter, expert_filter = filtered(STOCK_FILTERS[protocol]), filtered(EXPERT_FILTER)
        stock, ours, own_field, stock_expert, our_expert = shop.bench.costs(
            Side(False, capture, stock_filter), Side(True, capture, stock_filter),
            Side(True, capture, filtered(LSEXT_FILTERS[protocol])),
            Side(False, capture, expert_filter), Side(True, capture, expert_filter))
        show_cpu(f"{title}, filter on a stock field", stock, ours, 1.15)
        show_cpu(f"{title}, filter on an lsext field", stock, own_field, 1.5)
        show_cpu(f"{title}, filter on `_ws.expert.severity`", stock_expert, our_expert, 1.5)


def verbose(shop: Workshop) -> None:
    for protocol, title in TITLES.items():
        capture = shop.generated(protocol, MESSAGES)
        stock, ours = shop.bench.costs(Side(False, capture, ["-V"]), Side(True, capture, ["-V"]))
        ratio = ours.seconds / ours.lines / (stock.seconds / stock.lines)
        show(f"{title}, `-V`", f"{ratio:.2f}x CPU a line, for {ours.lines / stock.lines:.2f}x the "
             f"lines; {extra_memory(stock, ours)}", "1x", ratio <= 1)


def scale(shop: Workshop) -> None:
    def measure(lsps: int) -> list[Cost]:
        capture = shop.generated("isis", lsps, nodes=10_000)
        return shop.bench.costs(
            Side(False, capture, ["-q", "-z", "expert"]),
            Side(True, capture, ["-q", "-z", "lsext,check"]),
            Side(False, capture, filtered(EXPERT_FILTER)),
            Side(True, capture, filtered(EXPERT_FILTER)))

    small, large = measure(MESSAGES), measure(10 * MESSAGES)
    show_cpu("`check` on 10,000 routers and 1,000,000 LSPs, against `-z expert`",
             large[0], large[1], 1.5)
    for work, index in [("`check`", 1), ("No report", 3)]:
        extra = [costs[index].mebibytes - costs[2].mebibytes for costs in (small, large)]
        show(f"{work}, from 100,000 to 1,000,000 LSPs",
             f"{large[index].seconds / small[index].seconds:.1f}x CPU; {extra[0]:+.0f} MiB, then "
             f"{extra[1]:+.0f} MiB, on stock with a filter", "10x; 200 MiB", extra[1] <= 200)


def jumbo(shop: Workshop) -> None:
    for work, make, most in [("65,535-octet UPDATEs", captures.queue_updates, 1230),
                             ("64,000-octet LSPs", captures.flexe_lsps, 250)]:
        pair = [shop.written(make(100, most), "large"), shop.written(make(1000, most // 10))]
        for name, arguments in [("`-V`", ["-V"]), ("expert filter", filtered(EXPERT_FILTER))]:
            large, small = shop.bench.costs(*(Side(True, path, arguments) for path in pair))
            show(f"{work} against ten times as many of a tenth the size, {name}",
                 f"{large.seconds / small.seconds:.2f}x CPU", "1x; quadratic is 10x")


def generator(shop: Workshop) -> None:
    script = pathlib.Path(__file__).with_name("scapy_lsps.py")
    scapy = float(subprocess.run([sys.executable, script], capture_output=True, check=True).stdout)
    cost = run([shop.pcapgen, "--nodes", "10000", "--updates", "990000", "-w", os.devnull])
    rate = 1_000_000 / cost.seconds
    show("pcapgen against scapy", f"{rate / scapy:,.0f}x: {rate:,.0f} against {scapy:,.0f} LSPs a "
         "second", "1,000x", rate / scapy >= 1000)


def main() -> None:
    parts = {part.__name__: part for part in (idle, busy, verbose, scale, jumbo, generator)}
    parser = argparse.ArgumentParser(prog="bench/run.sh")
    parser.add_argument("--stage", type=pathlib.Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--pcapgen", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--rounds", type=int, default=5, help="timed runs of each command")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no part {unknown.pop()}; there are {', '.join(parts)}")

    shop = Workshop(Bench(options.stage, options.stage / "empty.pcap", options.rounds),
                    options.pcapgen)
    shop.written([], "empty")
    print("| Work | With lsext | Target |\n|---|---|---|")
    for name in options.parts or parts:
        parts[name](shop)


if __name__ == "__main__":
    main()
