"""`reservedesk inspect`: what is read from a network file, and the DC flow of its own dispatch."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.cli.output import EXIT_OK, print_json, print_table, print_text, warn

if TYPE_CHECKING:
    from engine.grid.network import Network

_FLOWS_SHOWN = 200  # a longer table is slow to print and nobody reads it


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "network", type=Path, metavar="NETWORK", help="a MATPOWER (.m, .mat) or PSS/E (.raw) file"
    )


def run(args: argparse.Namespace) -> int:
    from engine.formats.network import read_network

    report = _report(read_network(args.network))
    if args.json:
        print_json(report)
    else:
        _print(args.network.name, report)
    for warning in report["warnings"]:
        warn(warning)
    return EXIT_OK


def _report(network: "Network") -> dict[str, Any]:
    from engine.formats.network.own_flow import own_flow

    buses, branches, units = network.buses, network.branches, network.units
    solved = own_flow(network)
    flows = [
        {
            "branch": f"branch:{row + 1}",
            "name": branches.name[row],
            "from_bus": int(buses.number[start]),
            "from_name": buses.name[start],
            "to_bus": int(buses.number[end]),
            "to_name": buses.name[end],
            "flow_mw": float(solved.flow_mw[row]),
            "limit_mw": float(branches.rate_a_mw[row]) or None,
        }
        for row, (start, end) in enumerate(zip(branches.from_bus, branches.to_bus, strict=True))
        if branches.in_service[row]
    ]
    return {
        "base_mva": network.base_mva,
        "buses": int(buses.in_service.sum()),
        "branches": len(flows),
        "units": int(units.in_service.sum()),
        "units_without_cost": int((units.in_service & ~units.costs.known).sum()),
        "dc_lines": len(network.dc_lines.sent_mw),
        "load_mw": float(buses.load_mw[buses.in_service].sum()),
        "shunt_mw": float(buses.shunt_mw[buses.in_service].sum()),
        "dispatch_mw": float(units.output_mw[units.in_service].sum()),
        "balancing": [{"bus": bus, "mw": mw} for bus, mw in solved.balancing_mw.items()],
        "flows": flows,
        "left_out": network.left_out,
        "warnings": solved.warnings,
    }


def _print(name: str, report: dict[str, Any]) -> None:
    counts = {"Buses": "buses", "Branches": "branches", "Units": "units", "DC lines": "dc_lines"}
    powers = {"Load": "load_mw", "Shunts": "shunt_mw", "Dispatch": "dispatch_mw"}
    print_table(
        f"In service in {name}",
        [*counts, *(f"{title} MW" for title in powers)],
        [[report[key] for key in (counts | powers).values()]],
    )
    flows = report["flows"]
    title = "DC flow of the file's own dispatch"
    if len(flows) > _FLOWS_SHOWN:
        flows = sorted(flows, key=lambda flow: (_loading(flow) or 0, abs(flow["flow_mw"])), reverse=True)
        title += f": the {_FLOWS_SHOWN} most loaded branches (--json gives all)"
    print_table(
        title,
        ["Branch", "From", "To", "Flow MW", "Limit MW", "Loading %"],
        [
            (
                f"{flow['branch']} {flow['name']}".strip(),
                *(f"bus {flow[f'{end}_bus']} {flow[f'{end}_name']}".strip() for end in ("from", "to")),
                flow["flow_mw"],
                flow["limit_mw"],
                _loading(flow),
            )
            for flow in flows[:_FLOWS_SHOWN]
        ],
    )
    for part in report["balancing"]:
        print_text(f"Bus {part['bus']} balances with {round(part['mw'], 2) + 0.0:+,.2f} MW.")
    if count := report["units_without_cost"]:
        print_text(
            f"Units with no cost in the file: {count}. To plan, give c2, c1 and c0 in the units table."
        )
    print_text("\n  - ".join(["\nLeft out of the model:", *report["left_out"]]))


def _loading(flow: dict[str, Any]) -> float | None:
    return flow["limit_mw"] and 100 * abs(flow["flow_mw"]) / flow["limit_mw"]
