# Three nodes. deploy/up builds the image and starts them, and adds more in the likeness of node2.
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

volumes:
  keys:
  node0:
  node1:
  node2:
