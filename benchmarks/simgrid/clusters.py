"""The modelled clusters. Their figures are round ones for common kinds of machine, and none is fitted."""

import math
from typing import NamedTuple

FLOPS_PER_THREAD = 40e9
NODES_PER_LEAF = 8


class Cluster(NamedTuple):
    name: str
    ranks_per_node: int
    threads: int  # of a rank
    port: float  # GB/s into a node, and as much out of it
    memory: float  # GB/s that a thread reads or writes, while all do

    def describe(self) -> str:
        threads = f" x {self.threads} threads" if self.threads > 1 else ""
        return f"{self.name}\n{self.ranks_per_node} ranks{threads} a node"

    def hosts(self, ranks: int) -> str:
        """The node of each rank. Ranks fill one node after another."""
        return "".join(f"node{rank // self.ranks_per_node}\n" for rank in range(ranks))

    def platform(self, ranks: int) -> str:
        """A two-level fat tree with full bisection, in SimGrid's words. The loopback is a node's memory.

        A host's speed means nothing, since kernels.cpp charges seconds, not flops.
        """
        leaves = math.ceil(ranks / self.ranks_per_node / NODES_PER_LEAF)
        return f"""<?xml version="1.0"?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="node" suffix="" radical="0-{leaves * NODES_PER_LEAF - 1}" speed="1Gf"
           topology="FAT_TREE" topo_parameters="2;{NODES_PER_LEAF},{leaves};1,{NODES_PER_LEAF};1,1"
           sharing_policy="SPLITDUPLEX" bw="{self.port}GBps" lat="0.5us"
           loopback_bw="{self.memory}GBps" loopback_lat="0.4us"/>
</platform>
"""


CLUSTERS = {
    cluster.name: cluster
    for cluster in (
        Cluster("common", ranks_per_node=32, threads=1, port=12.5, memory=5),
        Cluster("crowded", ranks_per_node=128, threads=1, port=6.25, memory=3),
        Cluster("threaded", ranks_per_node=4, threads=16, port=25, memory=4),
    )
}
