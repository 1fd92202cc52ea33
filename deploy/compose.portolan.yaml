# The proxy, as the other Compose files extend it.
services:
  portolan:
    image: ${PORTOLAN_IMAGE:-portolan}
    build: { context: .., dockerfile: deploy/Dockerfile }
    environment:
      # Serves localhost and this name alone. From inside its container, the proxy cannot see that its port is on loopback.
      PORTOLAN_ALLOWED_HOST: portolan
    ports: ["127.0.0.1:${PORT:-8080}:8080"]
    volumes: ["cache:/var/cache/portolan"]
    read_only: true
    cap_drop: [ALL]
    security_opt: [no-new-privileges]
    mem_limit: 1g
    # Requests in flight have 25 s to finish.
    stop_grace_period: 30s
