# SPDX-License-Identifier: GPL-2.0-or-later
version: 1
description: Every key of prefixes and border routers
isis: {lsp_mtu: 512}
bgp: {export: full}
nodes:
  - name: A
    prefixes:
      - {prefix: 10.1.0.0/24, count: 100, metric: 5, sid: 500}
      - {prefix: "2001:db8:a::1/128", anycast: true, sid: 7}
      - {prefix: "2001:db8:e::/48", external: true, topology: 0}
      - {prefix: 198.51.100.0/24, topology: 2, state: down}
  - name: B
    prefixes: [{prefix: 192.0.2.9/32, levels: 1, sid: 9}]
    propagate: true
    leak: [203.0.113.0/24, "fc00::/16"]
    attached: true
    summaries:
      - {prefix: 10.1.0.0/20, metric: 3}
      - {prefix: "2001:db8:c::/48", level: 1, topology: 2}
      - {prefix: "fc00:1::/48", vtn: fast}
  - {name: C, area: "49.0002", prefixes: [203.0.113.0/25, "2001:db8:c:1::/64"]}
vtns:
  - {name: fast, routers: [A, B, C], include_any: [], prefix_metric: true}
links:
  - {between: [A, B], levels: 1, topologies: [0, 2], subnets: [10.0.1.0/30, "2001:db8:1::/64"]}
  - {between: [B, C], topologies: [0, 2], ipv4: [10.0.2.7, 10.0.2.9], subnets: 10.0.2.0/24}
timeline:
  - {at: 1s, node: A, prefix: 10.1.10.0/24, count: 60, state: down}
  - {at: 2s, node: A, prefix: 198.51.100.0/24, topology: 2, state: up, metric: 9}
  - {at: 3s, node: B, summaries: [], leak: true, attached: false}
  - {at: 4s, node: B, propagate: [10.0.0.0/8]}
  - {at: 5s, link: A-B, metric: 25}
