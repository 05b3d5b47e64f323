# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark. docs/performance.md has its method and results; bench/run.sh starts it."""
import argparse
import dataclasses
import json
import os
import pathlib
import subprocess
import sys
from typing import Callable, Iterable, Sequence

import captures
import false_alarms
import shapes
from measure import Bench, Cost, Side, run

MESSAGES = 100_000
COUNTED_MESSAGES = 10_000  # instructions are slow to count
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
        run([self.pcapgen, *(["--protocol", protocol] if protocol != "both" else []),
             "--nodes", str(nodes), "--updates", str(updates), *flags, "-w", str(path)])
        path.chmod(0o644)
        return path

    def of_topology(self, topology: shapes.Topology, name: str) -> pathlib.Path:
        source, path = self.bench.stage / f"{name}.yaml", self.bench.stage / f"{name}.pcap"
        source.write_text(json.dumps(topology))
        run([self.pcapgen, str(source), "-w", str(path)])
        path.chmod(0o644)
        return path


def filtered(expression: str) -> list[str]:
    return ["-q", "-Y", expression]


def show(work: str, result: str) -> None:
    print(f"| {work} | {result} |", flush=True)


def show_cpu(work: str, stock: Cost, ours: Cost) -> None:
    show(work, f"{ours.seconds / stock.seconds:.2f}x CPU of {stock.seconds:.1f} s; "
         f"{extra_memory(stock, ours)}")


def extra_memory(stock: Cost, ours: Cost) -> str:
    return f"{ours.mebibytes - stock.mebibytes:+.1f} MiB on {stock.mebibytes:.0f}"


def idle(shop: Workshop) -> None:
    def compare(work: str, capture: pathlib.Path, expression: str) -> None:
        stock, ours = shop.bench.instructions(
            *(Side(has_plugin, capture, filtered(expression)) for has_plugin in (False, True)))
        show(work, f"{ours / stock:.3f}x instructions")

    compare("DNS and HTTP", shop.written(captures.dns_and_http(COUNTED_MESSAGES)), "ip.ttl == 0")
    for protocol, expression in STOCK_FILTERS.items():
        compare(f"{TITLES[protocol]}, no extension",
                shop.generated(protocol, COUNTED_MESSAGES, "--plain"), expression)
    compare("An IPv4 table of 100,000 prefixes",
            shop.written(captures.ipv4_table(COUNTED_MESSAGES, 10)), STOCK_FILTERS["bgp"])


def busy(shop: Workshop) -> None:
    for protocol, title in TITLES.items():
        capture = shop.generated(protocol, 2 * MESSAGES)
        for name, stock_filter, our_filter in [
                ("a built-in field", STOCK_FILTERS[protocol], STOCK_FILTERS[protocol]),
                ("an lsext field", STOCK_FILTERS[protocol], LSEXT_FILTERS[protocol]),
                ("`_ws.expert.severity`", EXPERT_FILTER, EXPERT_FILTER)]:
            stock, ours = shop.bench.costs(Side(False, capture, filtered(stock_filter)),
                                           Side(True, capture, filtered(our_filter)))
            show_cpu(f"{title}, filter on {name}", stock, ours)


def verbose(shop: Workshop) -> None:
    for protocol, title in TITLES.items():
        capture = shop.generated(protocol, MESSAGES)
        stock, ours = shop.bench.costs(Side(False, capture, ["-V"]), Side(True, capture, ["-V"]))
        ratio = ours.seconds / ours.lines / (stock.seconds / stock.lines)
        show(f"{title}, `-V`", f"{ratio:.2f}x CPU a line, for {ours.lines / stock.lines:.2f}x the "
             f"lines; {extra_memory(stock, ours)}")


def asking(*reports: str) -> list[str]:
    return ["-q", *(word for report in reports for word in ("-z", f"lsext,{report}"))]


def against_expert(shop: Workshop, capture: pathlib.Path, size: str,
                   runs: Sequence[Sequence[str]]) -> None:
    """Each run has one or more reports at once."""
    for names in runs:
        stock, ours = shop.bench.costs(Side(False, capture, ["-q", "-z", "expert"]),
                                       Side(True, capture, asking(*names)))
        show_cpu(f"{', '.join(f'`{name}`' for name in names)}; {size}", stock, ours)


def reports(shop: Workshop, times: int = 1) -> None:
    nodes, updates = 10_000 * times, 300_000 * times
    runs = [["check"], ["routes,r1"], ["check", "vtn", "flexe", "physical", "codepoints"],
            ["events"]]
    if times == 1:
        runs += [["topology,json"], ["path,r1,r5000,algo=128"], ["html"]]
    against_expert(shop, shop.generated("isis", nodes + updates, nodes=nodes),
                   f"{nodes:,} routers, {updates:,} changes", runs)
    against_expert(shop, shop.generated("bgp", 0, "--full-export", nodes=nodes),
                   f"{nodes:,} routers in BGP-LS", [["topology"]])
    if times == 1:
        against_expert(shop, shop.generated("both", 0, "--full-export", nodes=nodes),
                       f"{nodes:,} routers in both", [["compare"]])
        spaced = ["--interval", "1.1s", "--flaps", "10", "--metrics", "30"]
        against_expert(shop, shop.generated("isis", nodes + updates, *spaced, nodes=nodes),
                       "the same changes 1.1 s apart, a tenth of them flaps", [["events"]])


def tenfold(shop: Workshop) -> None:
    reports(shop, 10)


def prefixes(shop: Workshop) -> None:
    routing = [["rib,r1"], ["path,r1,r5000"]]
    for each, updates, runs in [(20, 300_000, [*routing, ["check"], ["events,r1,r5000"]]),
                                (20, 0, routing), (200, 0, routing)]:
        capture = shop.generated("isis", 10_000 + updates, "--prefixes", str(each), nodes=10_000)
        against_expert(shop, capture, f"10,000 routers, {10_000 * each:,} prefixes, "
                       f"{f'{updates:,}' if updates else 'no'} changes", runs)


def extremes(shop: Workshop) -> None:
    at_the_end = ["topology", "physical", "vtn", "queues", "headroom,r1,r2", "path,r1,r2",
                  "routes,r1", "check"]

    def compare(shape: str, half: pathlib.Path, whole: pathlib.Path) -> None:
        def growth(*names: str) -> str:
            small, large = shop.bench.costs(*(Side(True, path, asking(*names))
                                              for path in (half, whole)))
            return f"{large.seconds:.1f} s, {large.seconds / small.seconds:.1f}x"

        show(shape, f"Eight reports {growth(*at_the_end)}; `events` {growth('events')}")

    for shape, make, size in [("A router with {:,} neighbours", shapes.hub, 10_000),
                              ("{:,} parallel links", shapes.parallel, 10_000),
                              ("{} algorithms on 500 routers", shapes.algorithms, 128),
                              ("{:,} session resets", shapes.resets, 1000)]:
        compare(shape.format(size), shop.of_topology(make(size // 2), "half"),
                shop.of_topology(make(size), "whole"))
    compare("A LAN of 20,000 routers", shop.written(shapes.lan(10_000), "half"),
            shop.written(shapes.lan(20_000), "whole"))


def jumbo(shop: Workshop) -> None:
    for work, make, most in [("65,535-octet UPDATEs", captures.queue_updates, 1230),
                             ("64,000-octet LSPs", captures.flexe_lsps, 250)]:
        pair = [shop.written(make(100, most), "large"), shop.written(make(1000, most // 10))]
        for name, arguments in [("`-V`", ["-V"]), ("expert filter", filtered(EXPERT_FILTER))]:
            large, small = shop.bench.costs(*(Side(True, path, arguments) for path in pair))
            show(f"{work} against ten times as many of a tenth the size, {name}",
                 f"{large.seconds / small.seconds:.2f}x CPU")


def generator(shop: Workshop) -> None:
    script = pathlib.Path(__file__).with_name("scapy_lsps.py")
    scapy = float(subprocess.run([sys.executable, script], capture_output=True, check=True).stdout)
    cost = run([shop.pcapgen, "--nodes", "10000", "--updates", "990000", "-w", os.devnull])
    rate = 1_000_000 / cost.seconds
    show("pcapgen against scapy", f"{rate / scapy:,.0f}x: {rate:,.0f} against {scapy:,.0f} LSPs a "
         "second")


def alarms(shop: Workshop) -> None:
    samples = {"Random octets": false_alarms.random_octets(MESSAGES),
               "Random small integers": false_alarms.random_numbers(MESSAGES)}
    if corpus := os.environ.get("LSEXT_CORPUS"):
        samples["The corpus's values"] = false_alarms.standard_values(pathlib.Path(corpus))
    for name, values in samples.items():
        counts = {place: run(shop.bench.command(
            Side(True, shop.written(frames(values)), ["-Y", "lsext.resembles"]))).lines
            for place, frames in false_alarms.PLACES.items()}
        show(f"{name}, {len(values):,} in each place",
             ", ".join(f"{count} as {place}" for place, count in counts.items()))


def main() -> None:
    parts: dict[str, Callable[[Workshop], None]] = {
        "idle": idle, "busy": busy, "verbose": verbose, "reports": reports, "tenfold": tenfold,
        "prefixes": prefixes, "extremes": extremes, "jumbo": jumbo, "generator": generator,
        "alarms": alarms}
    parser = argparse.ArgumentParser(prog="bench/run.sh")
    parser.add_argument("--stage", type=pathlib.Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--pcapgen", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--rounds", type=int, default=3, help="times that each ratio is measured")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no part {unknown.pop()}; there are {', '.join(parts)}")

    shop = Workshop(Bench(options.stage, options.stage / "empty.pcap", options.rounds),
                    options.pcapgen)
    shop.written([], "empty")
    print("| Work | With lsext |\n|---|---|")
    for name in options.parts or parts:
        parts[name](shop)


if __name__ == "__main__":
    main()
