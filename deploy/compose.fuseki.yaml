# Portolan before Fuseki, with an empty dataset that Fuseki's own page at http://127.0.0.1:3030 can fill.
#   ADMIN_PASSWORD=... docker compose -f deploy/compose.fuseki.yaml up
services:
  fuseki:
    image: stain/jena-fuseki:5.1.0
    environment:
      ADMIN_PASSWORD: ${ADMIN_PASSWORD:?Choose a password for the administrator}
      FUSEKI_DATASET_1: ds
      TDB: "2"
    ports: ["127.0.0.1:3030:3030"]
    volumes: ["database:/fuseki"]
  portolan:
    build: { context: .., dockerfile: deploy/Dockerfile }
    depends_on: [fuseki]
    environment:
      PORTOLAN_UPSTREAM: http://fuseki:3030/ds/sparql
    ports: ["127.0.0.1:8080:8080"]
    read_only: true
    volumes: ["cache:/var/cache/portolan"]
volumes:
  database:
  cache:
