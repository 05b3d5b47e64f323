# SPDX-License-Identifier: GPL-2.0-or-later
# Two areas of level 1 and a backbone, with the prefixes that routers need to cross them.
#
#         49.0001             49.0000             49.0002
#     W1 ------- WB1 ------- C1 ------- EB1 ------- E1
#     |           |          |           |          |
#     W2 ------- WB2 ------- C2 ------- EB2 ------- E2
#
# The upper row has the lower metrics, and the lower row the shorter delays.
version: 1
description: Two areas and a backbone, with summaries, leaks and a Flex-Algo across them

isis: {area: "49.0000", srgb: 16000-23999}

nodes:
  - name: W1
    area: "49.0001"
    prefixes: [10.1.1.0/24, "2001:db8:1:1::/64"]
  - name: W2
    area: "49.0001"
    prefixes:
      - {prefix: 10.1.16.0/24, count: 4}
      - &anycast {prefix: 192.0.2.53/32, anycast: true, sid: 53}
  # The west shows one summary for each family, and learns only the loopbacks and locators of
  # the rest. For all else it follows the attached bit.
  - &west-border
    name: WB1
    area: "49.0001"
    propagate: true
    summaries: [10.1.0.0/16, "2001:db8:1::/48"]
    leak: [172.16.0.0/24, "fc00:1::/32"]
  - {<<: *west-border, name: WB2}
  - C1
  - name: C2
    prefixes: [{prefix: 203.0.113.0/24, external: true, metric: 100}]
  # The east shows all its prefixes, and learns all the others.
  - {name: EB1, area: "49.0002", propagate: true, leak: true}
  - {name: EB2, area: "49.0002", propagate: true, leak: true}
  - name: E1
    area: "49.0002"
    prefixes: [10.2.1.0/24, "2001:db8:2:1::/64", 198.51.100.0/24]
  - name: E2
    area: "49.0002"
    prefixes: [10.2.2.0/24, *anycast]

vtns:
  - name: low-delay
    metric_type: delay
    include_any: []
    prefix_metric: true
    routers: [W1, W2, WB1, WB2, C1, C2, EB1, EB2, E1, E2]
    defined_by: [WB1, WB2, EB1, EB2]

links:
  - {between: [W1, W2], levels: 1, delay: 1ms, subnets: [10.1.0.0/31, "2001:db8:1:f0::/64"]}
  - {between: [W1, WB1], levels: 1, delay: 2ms, subnets: [10.1.0.2/31, "2001:db8:1:f1::/64"]}
  - {between: [W2, WB2], levels: 1, delay: 1ms, subnets: [10.1.0.4/31, "2001:db8:1:f2::/64"]}
  - {between: [WB1, C1], delay: 8ms, subnets: [10.0.0.0/31, "2001:db8:0:f0::/64"]}
  - {between: [WB2, C2], delay: 2ms, metric: 20, subnets: [10.0.0.2/31, "2001:db8:0:f1::/64"]}
  - {between: [C1, C2], delay: 1ms, subnets: [10.0.0.4/31, "2001:db8:0:f2::/64"]}
  - {between: [C1, EB1], delay: 8ms, subnets: [10.0.0.6/31, "2001:db8:0:f3::/64"]}
  - {between: [C2, EB2], delay: 2ms, metric: 20, subnets: [10.0.0.8/31, "2001:db8:0:f4::/64"]}
  - {between: [EB1, E1], levels: 1, delay: 2ms, subnets: [10.2.0.0/31, "2001:db8:2:f0::/64"]}
  - {between: [EB2, E2], levels: 1, delay: 1ms, subnets: [10.2.0.2/31, "2001:db8:2:f1::/64"]}
  - {between: [E1, E2], levels: 1, delay: 1ms, subnets: [10.2.0.4/31, "2001:db8:2:f2::/64"]}
  # The borders of an area are neighbours in both levels, so no one failure splits either level.
  - between: [WB1, WB2]
    levels: [1, 2]
    delay: 3ms
    metric: 30
    subnets: [10.1.0.6/31, "2001:db8:1:f3::/64"]
  - between: [EB1, EB2]
    levels: [1, 2]
    delay: 3ms
    metric: 30
    subnets: [10.2.0.6/31, "2001:db8:2:f3::/64"]

timeline:
  # A customer moves from the east to the west.
  - {at: 10s, node: E1, prefix: 198.51.100.0/24, state: down}
  - {at: 10s, node: W2, prefix: 198.51.100.0/24, state: up}
  # W1's path to E1 leaves the upper row.
  - {at: 20s, link: C1-EB1, state: down}
