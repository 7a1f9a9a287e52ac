# Three nodes, and seven more on request. deploy/up builds the image and starts them.
#
# Each node is a service of its own, and not a replica, because any node may
# become a voter and so needs a volume that outlasts its container.

x-confined: &confined
  image: ${KMST_IMAGE:-kmst:local}
  pull_policy: never
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *confined
  # Flags for every node go here.
  command: node --join node0:7460,node1:7460,node2:7460 --expect 3
  depends_on:
    keygen: {condition: service_completed_successfully}
  restart: unless-stopped
  # A node drains for up to 20 s.
  stop_grace_period: 30s
  tmpfs: ["/tmp:mode=1777"]
  # Only Docker answers, so the name of a stopped node never leads to another machine.
  dns: [127.0.0.1]
  dns_search: [.]
  logging:
    driver: json-file
    options: {max-size: 10m, max-file: "3"}

services:
  keygen:
    <<: *confined
    command: keygen --if-missing --credential-file /keys/kmst.credential
    network_mode: none
    healthcheck: {disable: true}
    volumes: ["keys:/keys"]

  node0:
    <<: *node
    environment: {KMST_ADVERTISE: node0}
    ports: ["127.0.0.1:${KMST_PORT0-7460}:7460"]
    volumes: ["node0:/data", "keys:/keys:ro"]

  node1:
    <<: *node
    environment: {KMST_ADVERTISE: node1}
    ports: ["127.0.0.1:${KMST_PORT1-7461}:7460"]
    volumes: ["node1:/data", "keys:/keys:ro"]

  node2:
    <<: *node
    environment: {KMST_ADVERTISE: node2}
    ports: ["127.0.0.1:${KMST_PORT2-7462}:7460"]
    volumes: ["node2:/data", "keys:/keys:ro"]

  node3:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node3}
    ports: ["127.0.0.1:${KMST_PORT3-7463}:7460"]
    volumes: ["node3:/data", "keys:/keys:ro"]

  node4:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node4}
    ports: ["127.0.0.1:${KMST_PORT4-7464}:7460"]
    volumes: ["node4:/data", "keys:/keys:ro"]

  node5:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node5}
    ports: ["127.0.0.1:${KMST_PORT5-7465}:7460"]
    volumes: ["node5:/data", "keys:/keys:ro"]

  node6:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node6}
    ports: ["127.0.0.1:${KMST_PORT6-7466}:7460"]
    volumes: ["node6:/data", "keys:/keys:ro"]

  node7:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node7}
    ports: ["127.0.0.1:${KMST_PORT7-7467}:7460"]
    volumes: ["node7:/data", "keys:/keys:ro"]

  node8:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node8}
    ports: ["127.0.0.1:${KMST_PORT8-7468}:7460"]
    volumes: ["node8:/data", "keys:/keys:ro"]

  node9:
    <<: *node
    profiles: [more]
    environment: {KMST_ADVERTISE: node9}
    ports: ["127.0.0.1:${KMST_PORT9-7469}:7460"]
    volumes: ["node9:/data", "keys:/keys:ro"]

volumes:
  keys:
  node0:
  node1:
  node2:
  node3:
  node4:
  node5:
  node6:
  node7:
  node8:
  node9:
