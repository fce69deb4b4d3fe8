"""The values of protocol fields, against tshark's."""

import json
from pathlib import Path
from typing import Any, Iterator
from xml.etree import ElementTree

import pytest

from lab.capture import write_pcap
from messages import FRAMES
from tracing import FORMATS, ROOT, bloat, complaint, run

# For each group of frames: a path, in which * stands for all items, and tshark's field for it.
# A field's values in one packet must be equal as lists, wherever tshark has any.
PAIRS = {
    "arp": """arp.operation=arp.opcode arp.sender_mac=arp.src.hw_mac arp.target_mac=arp.dst.hw_mac
        arp.sender_ip=arp.src.proto_ipv4 arp.target_ip=arp.dst.proto_ipv4""",
    "stp": """stp.version=stp.version stp.type=stp.type stp.root.priority=stp.root.prio
        stp.root.extension=stp.root.ext stp.root.mac=stp.root.hw stp.root_cost=stp.root.cost
        stp.bridge.mac=stp.bridge.hw stp.port=stp.port stp.region_name=mstp.config_name
        stp.region_revision=mstp.config_revision_level stp.remaining_hops=mstp.cist_remaining_hops
        stp.instances.*.root_cost=mstp.msti.root_cost
        stp.instances.*.regional_root.mac=mstp.msti.root.hw""",
    "lldp": """lldp.chassis_id=lldp.chassis.id.mac lldp.chassis_id=lldp.chassis.id.ip4
        lldp.port_id=lldp.port.id lldp.port_id=lldp.port.id.mac lldp.ttl=lldp.time_to_live
        lldp.port_description=lldp.port.desc lldp.system_name=lldp.tlv.system.name
        lldp.system_description=lldp.tlv.system.desc lldp.management_addresses.0=lldp.mgn.addr.ip4
        lldp.management_addresses.1=lldp.mgn.addr.ip6""",
    "lacp": """lacp.actor.system=lacp.actor.sysid lacp.actor.key=lacp.actor.key
        lacp.actor.system_priority=lacp.actor.sys_priority lacp.partner.port=lacp.partner.port
        lacp.partner.port_priority=lacp.partner.port_priority
        lacp.partner.state.defaulted=lacp.partner.state.defaulted
        lacp.collector_max_delay=lacp.collector.max_delay
        lacp.transaction_id=marker.requesterTransId lacp.requester_port=marker.requesterPort""",
    "icmp": """icmp.type=icmp.type^ icmp.code=icmp.code^ icmp.checksum=icmp.checksum^
        icmp.mtu=icmp.mtu icmp.gateway=icmp.redir_gw icmp.mask=icmp.address_mask
        icmp.routers.*.address=icmp.router_address icmp.routers.*.preference=icmp.pref_level
        icmp.lifetime=icmp.lifetime icmp.pointer=icmp.pointer icmp.receive_time=icmp.receive_timestamp
        icmp.quoted.udp.dest=udp.dstport icmp.quoted.tcp.dest=tcp.dstport""",
    "icmpv6": """icmpv6.type=icmpv6.type icmpv6.code=icmpv6.code icmpv6.mtu=icmpv6.mtu
        icmpv6.id=icmpv6.echo.identifier icmpv6.sequence=icmpv6.echo.sequence_number
        icmpv6.pointer=icmpv6.pointer icmpv6.quoted.udp.dest=udp.dstport
        icmpv6.target=icmpv6.nd.ns.target_address icmpv6.target=icmpv6.nd.na.target_address
        icmpv6.destination=icmpv6.rd.na.destination_address icmpv6.solicited=icmpv6.nd.na.flag.s
        icmpv6.router_lifetime=icmpv6.nd.ra.router_lifetime icmpv6.options.*.mtu=icmpv6.opt.mtu
        icmpv6.reachable_time=icmpv6.nd.ra.reachable_time icmpv6.group=icmpv6.mld.multicast_address
        icmpv6.options.*.link_address=icmpv6.opt.linkaddr icmpv6.options.*.domains.*=icmpv6.opt.dnssl
        icmpv6.options.*.valid_lifetime=icmpv6.opt.prefix.valid_lifetime
        icmpv6.options.*.servers.*=icmpv6.opt.rdnss icmpv6.sources.*=icmpv6.mld.source_address
        icmpv6.max_response_ms=icmpv6.mld.maximum_response_delay
        icmpv6.records.*.group=icmpv6.mldr.mar.multicast_address
        icmpv6.records.*.sources.*=icmpv6.mldr.mar.source_address""",
    "igmp": """igmp.type=igmp.type igmp.group|igmp.records.*.group=igmp.maddr igmp.robustness=igmp.qrv
        igmp.records.*.type=igmp.record_type igmp.query_interval=igmp.qqic
        igmp.sources.*|igmp.records.*.sources.*=igmp.saddr""",
    "dns": """dns.id=dns.id dns.opcode=dns.flags.opcode dns.rcode=dns.flags.rcode
        dns.questions.0.type=dns.qry.type^ dns.questions.0.class=dns.qry.class^
        dns.additionals.*.udp_size=dns.rr.udp_payload_size dns.answers.*.target=dns.ns
        dns.answers.2.target|dns.answers.0.target=dns.cname dns.answers.*.target=dns.ptr.domain_name
        dns.answers.*.target=dns.mx.mail_exchange dns.answers.*.preference=dns.mx.preference
        dns.answers.*.port=dns.srv.port dns.answers.*.target=dns.srv.target
        dns.answers.1.address|dns.answers.0.address=dns.aaaa^
        dns.*.*.serial=dns.soa.serial_number dns.*.*.mailbox=dns.soa.rname dns.*.*.ttl=dns.resp.ttl""",
    "dhcp": """dhcp.operation=dhcp.type dhcp.message_type=dhcp.option.dhcp dhcp.transaction_id=dhcp.id
        dhcp.your_ip=dhcp.ip.your dhcp.relay_ip=dhcp.ip.relay dhcp.client_mac=dhcp.hw.mac_addr^
        dhcp.boot_file=dhcp.file dhcp.options.2.value=dhcp.option.hostname
        dhcp.options.2.value=dhcp.option.ip_address_lease_time
        dhcp.options.5.values.*=dhcp.option.domain_name_server
        dhcp.options.3.values.*=dhcp.option.request_list_item""",
    "ntp": """ntp.version=ntp.flags.vn ntp.mode=ntp.flags.mode ntp.leap=ntp.flags.li
        ntp.stratum=ntp.stratum ntp.poll=ntp.ppoll""",
    "dhcpv6": """dhcpv6.message_type=dhcpv6.msgtype^ dhcpv6.peer_address=dhcpv6.peeraddr
        dhcpv6.transaction_id|dhcpv6.options.*.message.transaction_id=dhcpv6.xid
        dhcpv6.options.*.options.*.address|dhcpv6.options.*.*.options.*.options.*.address=dhcpv6.iaaddr.ip
        dhcpv6.options.*.t1|dhcpv6.options.*.*.options.*.t1=dhcpv6.iaid.t1""",
    "http": """http.method=http.request.method http.status=http.response.code
        http.reason=http.response.phrase http.headers.0.value=http.host""",
    "tls": """tls.records.*.type=tls.record.content_type^ tls.records.*.length=tls.record.length
        tls.client_hello.server_name=tls.handshake.extensions_server_name
        tls.*.alpn.*=tls.handshake.extensions_alpn_str tls.*.version=tls.handshake.version
        tls.*.supported_versions.*=tls.handshake.extensions.supported_version
        tls.*.cipher_suites.*=tls.handshake.ciphersuite tls.records.*.alert=tls.alert_message.desc""",
    "vrrp": """vrrp.version=vrrp.version vrrp.router_id=vrrp.virt_rtr_id vrrp.priority=vrrp.prio
        vrrp.addresses.*=vrrp.ip_addr vrrp.addresses.*=vrrp.ipv6_addr""",
    "ospf": """ospf.version=ospf.version ospf.type=ospf.msg ospf.router_id=ospf.srcrouter
        ospf.area=ospf.area_id ospf.hello_interval=ospf.hello.hello_interval
        ospf.dead_interval=ospf.hello.router_dead_interval ospf.priority=ospf.hello.router_priority
        ospf.neighbors.*=ospf.hello.active_neighbor ospf.mtu=ospf.db.interface_mtu
        ospf.sequence=ospf.db.dd_sequence ospf.lsas.*.advertising_router=ospf.advrouter
        ospf.lsas.*.sequence=ospf.lsa.seqnum ospf.lsas.*.links.*.metric=ospf.lsa.router.metric0
        ospf.lsas.*.routers.*=ospf.lsa.network.attchrtr ospf.lsas.*.metric=ospf.metric""",
    "bgp": """bgp.messages.*.type=bgp.type bgp.messages.*.as=bgp.open.myas
        bgp.messages.*.router_id=bgp.open.identifier bgp.messages.*.capabilities.*.as=bgp.cap.4as
        bgp.messages.*.attributes.*.type=bgp.update.path_attribute.type_code
        bgp.messages.*.attributes.*.segments.*.as.*=bgp.update.path_attribute.as_path_segment.as4
        bgp.messages.*.attributes.*.segments.*.as.*=bgp.update.path_attribute.as_path_segment.as2
        bgp.messages.*.announced.*=bgp.nlri_prefix bgp.messages.*.withdrawn.*=bgp.withdrawn_prefix
        bgp.messages.*.attributes.0.prefixes.*=bgp.mp_reach_nlri_ipv6_prefix
        bgp.messages.*.code=bgp.notify.major_error""",
    "gre": """gre.protocol=gre.proto gre.key=gre.key gre.sequence=gre.sequence_number
        gre.call_id=gre.key.call_id inner.dns.questions.*.name=dns.qry.name""",
    "vxlan": """vxlan.vni=vxlan.vni inner.link.vlans.*=vlan.id inner.tcp.dest=tcp.dstport
        inner.arp.sender_ip=arp.src.proto_ipv4 inner.ipv6.source=ipv6.src""",
    "geneve": """geneve.vni=geneve.vni geneve.protocol=geneve.proto_type inner.icmp.id=icmp.ident
        geneve.options.*.class=geneve.option.class""",
    "mpls": """mpls.labels.*.label=mpls.label mpls.labels.*.ttl=mpls.ttl
        mpls.labels.*.traffic_class=mpls.exp inner.icmp.sequence=icmp.seq""",
    "pppoe": """pppoe.code=pppoe.code pppoe.session=pppoe.session_id pppoe.protocol=ppp.protocol
        inner.dns.questions.*.name=dns.qry.name""",
    "ipip": """ip.total_length|inner.ip.total_length|inner.inner.ip.total_length=ip.len+
        inner.dns.id|inner.inner.dns.id=dns.id""",
}


def values_at(node: Any, steps: list[str]) -> Iterator[str]:
    if not steps:
        yield str(node).split("/")[0] if "/" in str(node) and str(node)[0].isdigit() else str(node)
    elif isinstance(node, (list, dict)):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            if steps[0] in ("*", str(key)):
                yield from values_at(child, steps[1:])


@pytest.fixture(scope="module")
def capture(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return write_pcap(tmp_path_factory.mktemp("protocols") / "all.pcap",
                      (frame for group in PAIRS for frame in FRAMES[group]))


def test_values_are_those_of_tshark(capture: Path) -> None:
    """Of paths joined by |, the first with values counts, or all if the field ends in +.
    Of a field that ends in ^, only the first value counts."""
    pairs = {group: [pair.split("=") for pair in text.split()] for group, text in PAIRS.items()}
    fields = sorted({field.rstrip("^+") for listed in pairs.values() for _, field in listed})
    rows = run("tshark", "-nr", capture, "-Tfields", "-otcp.analyze_sequence_numbers:FALSE",
               "-otcp.desegment_tcp_streams:FALSE", "-dtcp.port==8883,tls",
               *(f"-e{field}" for field in fields)).stdout.decode().split("\n")[:-1]
    packets = bloat("encode", capture, "--format", "jsonl").splitlines()
    groups = [group for group in PAIRS for _ in FRAMES[group]]
    compared, differences = set(), []
    for number, (group, line, row) in enumerate(zip(groups, packets, rows, strict=True), 1):
        columns = dict(zip(fields, row.split("\t")))
        for paths, field in pairs[group]:
            theirs = [str(int(value, 16)) if value.startswith("0x") else value
                      for value in columns[field.rstrip("^+")].split(",") if value]
            found = [list(values_at(json.loads(line), path.split("."))) for path in paths.split("|")]
            ours = sum(found, []) if field.endswith("+") else next(filter(None, found), [])
            count = 1 if field.endswith("^") else None
            if theirs:
                compared.add((group, field))
                if ours[:count] != theirs[:count]:
                    differences.append((number, field, ours, theirs))
    assert not differences
    assert compared == {(group, field) for group in pairs for _, field in pairs[group]}


def test_times_and_durations_have_their_units(capture: Path) -> None:
    packets = [json.loads(line) for line in bloat("encode", capture, "--format", "jsonl").splitlines()]
    first = {name: next(packet[name] for packet in packets if name in packet)
             for name in ("ntp", "stp", "vrrp")}
    assert first["ntp"]["transmit_time"] == "2023-08-02T21:20:03.500000000Z"
    assert (first["ntp"]["precision"], first["ntp"]["root_dispersion_us"]) == (-20, 1_250_000)
    assert (first["stp"]["message_age_ms"], first["vrrp"]["interval_ms"]) == (1500, 1000)


def test_xml_has_elements_of_the_same_names(capture: Path) -> None:
    trace = ElementTree.fromstring(bloat("encode", capture))
    assert trace.findtext("packet/dns/questions/item/name") == "www.example.com"
    assert trace.findtext("packet/inner/ip/source") == "192.0.2.1"
    assert trace.findtext("packet/http/target") == "/a?b=<c>"


@pytest.mark.parametrize("name", FORMATS)
def test_the_capture_comes_back(capture: Path, tmp_path: Path, name: str) -> None:
    bloat("decode", "-", "-o", tmp_path / "back.pcap", stdin=bloat("encode", capture, "--format", name))
    assert (tmp_path / "back.pcap").read_bytes() == capture.read_bytes()


def test_jq_may_sort_and_delete_but_its_edits_are_named(capture: Path, tmp_path: Path) -> None:
    trace, back = bloat("encode", capture, "--format", "jsonl"), tmp_path / "back.pcap"
    for harmless in (".", "del(.dns, .inner)", "del(.fields_digest)"):
        bloat("decode", "-", "-o", back, stdin=run("jq", "-S", harmless, stdin=trace).stdout)
        assert back.read_bytes() == capture.read_bytes()
    edited = run("jq", "-c", "if .inner.ip then .inner.ip.ttl = 9 else . end", stdin=trace).stdout
    assert 'inner.ip.ttl is "9", but the packet has "64"' in complaint(
        "decode", "-", "--no-verify", "-o", back, stdin=edited)


def test_the_fuzzer_starts_from_every_message(tmp_path: Path) -> None:
    fresh = write_pcap(tmp_path / "protocols.pcap", sum(FRAMES.values(), []))
    stored = ROOT / "tests/trace/samples/protocols.pcap"
    assert stored.read_bytes() == fresh.read_bytes(), f"copy {fresh} to {stored}"
