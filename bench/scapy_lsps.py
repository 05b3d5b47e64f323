# SPDX-License-Identifier: GPL-2.0-or-later
"""Builds LSPs like pcapgen's with scapy, and prints how many it makes in a second of CPU."""
import importlib
import time
from typing import Any

COUNT = 1000

# scapy's contributed layers have no type annotations.
isis: Any = importlib.import_module("scapy.contrib.isis")
layers: Any = importlib.import_module("scapy.layers.l2")


def neighbor(number: int) -> Any:
    return isis.ISIS_ExtendedIsNeighbourEntry(neighbourid=f"0000.0000.{number:04x}.00", subtlvs=[
        isis.ISIS_LinkLocalRemoteIdentifiersSubTlv(localid=1, remoteid=2),
        isis.ISIS_IPv4InterfaceAddressSubTlv(address="10.0.0.1"),
        isis.ISIS_IPv4NeighborAddressSubTlv(address="10.0.0.2"),
        isis.ISIS_MaximumLinkBandwidthSubTlv(maxbw=100000),
        isis.ISIS_GenericSubTlv(type=39, val=bytes(4)),
        isis.ISIS_GenericSubTlv(type=241, val=bytes(8))])


def lsp(sequence: int) -> bytes:
    """The extensions are ready bytes, which favours scapy."""
    tlvs = [isis.ISIS_AreaTlv(areas=[isis.ISIS_AreaEntry(areaid="49.0001")]),
            isis.ISIS_DynamicHostnameTlv(hostname=b"r1"),
            isis.ISIS_ExtendedIsReachabilityTlv(neighbours=[neighbor(n) for n in range(3)]),
            *(isis.ISIS_GenericTlv(type=code, val=bytes(100)) for code in (242, 25, 25))]
    return bytes(layers.Dot3(dst="01:80:c2:00:00:15", src="02:00:00:00:00:01") / layers.LLC() /
                 isis.ISIS_CommonHdr() / isis.ISIS_L2_LSP(seqnum=sequence, tlvs=tlvs))


if __name__ == "__main__":
    start = time.process_time()
    for number in range(COUNT):
        lsp(number)
    print(COUNT / (time.process_time() - start))
