# Portolan before Virtuoso. Files in ./data are loaded when Virtuoso first starts.
#   DBA_PASSWORD=... docker compose -f deploy/compose.virtuoso.yaml up
services:
  virtuoso:
    image: openlink/virtuoso-opensource-7:7.2.14
    environment:
      DBA_PASSWORD: ${DBA_PASSWORD:?Choose a password for the administrator}
    volumes:
      - database:/database
      - ./data:/usr/share/proj:ro
      - ./virtuoso-load.sql:/initdb.d/load.sql:ro
  portolan:
    build: { context: .., dockerfile: deploy/Dockerfile }
    depends_on: [virtuoso]
    environment:
      PORTOLAN_UPSTREAM: http://virtuoso:8890/sparql
    ports: ["127.0.0.1:8080:8080"]
    read_only: true
    volumes: ["cache:/var/cache/portolan"]
volumes:
  database:
  cache:
