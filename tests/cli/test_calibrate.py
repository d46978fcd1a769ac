"""`cosma calibrate`. The network's figures are checked against a made-up clock, and no real time is asserted."""

import os
import re

from command import CommandTest, cosma, report

NUMBER = r"\d+(\.\d+)?"


def cluster(nodes: str, port: str, latency: str) -> dict[str, str]:
    return {
        "LD_PRELOAD": os.environ["TEST_MADE_UP_CLUSTER"],
        "TEST_NODES": nodes,
        "TEST_PORT": port,
        "TEST_LATENCY": latency,
    }


class Calibrate(CommandTest):
    def test_one_node_has_no_network(self) -> None:
        done = cosma("calibrate", 2)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, rf"\ACOSMA_PRICES=gflops={NUMBER},copy={NUMBER}\n\Z")
        self.assertEqual(done.stderr.count("all ranks are on one node"), 1)

    def test_any_placement_finds_the_network(self) -> None:
        # In turn, and uneven and dealt round robin, with an odd node out.
        for nodes, port, latency in [("001", "0.0125", "25000"), ("0121222", "0.25", "1.75")]:
            with self.subTest(nodes=nodes):
                done = cosma("calibrate", len(nodes), **cluster(nodes, port, latency))
                self.assertEqual(done.returncode, 0, done.stderr)
                network = re.escape(f"port={port},latency={latency}")
                self.assertRegex(done.stdout, rf"\ACOSMA_PRICES=gflops={NUMBER},copy={NUMBER},{network}\n\Z")
                self.assertNotIn("one node", done.stderr)

                prices = done.stdout.strip().removeprefix("COSMA_PRICES=")
                plan = "plan --shape square --ranks 8 --ranks-per-node 2"
                self.assertNotEqual(
                    report(plan, COSMA_PRICES=prices)["predicted_seconds"], report(plan)["predicted_seconds"]
                )

    def test_json(self) -> None:
        found = report("calibrate", 2, **cluster("01", "1", "3"))
        self.assertEqual((found["ranks"], found["nodes"]), (2, 2))
        self.assertAlmostEqual(found["port"], 1)
        self.assertAlmostEqual(found["latency"], 3)
        line = dict(pair.split("=") for pair in found["prices"].split(","))
        for key in ["gflops", "copy", "port", "latency"]:
            self.assertAlmostEqual(float(line[key]) / found[key], 1, delta=0.006)
