# Joins the services through this machine's loopback, as containers.conf describes, where Compose would make a bridge.
services:
  virtuoso:
    network_mode: slirp4netns
    ports: ["127.0.0.1:${VIRTUOSO_PORT}:8890"]
  portolan:
    network_mode: slirp4netns
    extra_hosts: ["virtuoso:10.0.2.2"]
    environment:
      PORTOLAN_UPSTREAM: http://virtuoso:${VIRTUOSO_PORT}/sparql
