// What the fields of DNS (dns.cpp) and its lines (dns_summary.cpp) share.
#pragma once

#include "bloat/packet/dns.hpp"
#include "bloat/trace/protocols/dissector.hpp"

namespace bloat::trace {

inline constexpr Names dns_types =
    "1=A|NS|MD|MF|CNAME|SOA|MB|MG|MR|NULL|WKS|PTR|HINFO|MINFO|MX|TXT|RP|AFSDB|X25|ISDN|RT|NSAP|"
    "NSAP_PTR|SIG|KEY|PX|GPOS|AAAA|LOC|NXT|EID|NIMLOC|SRV|ATMA|NAPTR|KX|CERT|A6|DNAME|SINK|OPT|APL|"
    "DS|SSHFP|IPSECKEY|RRSIG|NSEC|DNSKEY|DHCID|NSEC3|NSEC3PARAM|TLSA|59=CDS|CDNSKEY|64=SVCB|HTTPS|"
    "99=SPF|249=TKEY|TSIG|IXFR|AXFR|MAILB|MAILA|ANY|URI|CAA";

/// In mDNS, this bit of a class asks for a unicast answer, or flushes caches.
inline constexpr std::uint16_t mdns_class_flag = 0x8000;

void summarise_dns(Line& line, const Message& message);
void summarise_mdns(Line& line, const Message& message);

}  // namespace bloat::trace
