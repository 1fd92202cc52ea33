# Portolan before Fuseki, with an empty dataset that Fuseki's own page at http://127.0.0.1:3030 can fill.
#   ADMIN_PASSWORD=... docker compose -f deploy/compose.fuseki.yaml up
services:
  fuseki:
    image: docker.io/stain/jena-fuseki:5.1.0
    environment:
      ADMIN_PASSWORD: ${ADMIN_PASSWORD:?Choose a password for the administrator}
      FUSEKI_DATASET_1: ds
      TDB: "2"
    ports: ["127.0.0.1:3030:3030"]
    volumes: ["database:/fuseki"]
  portolan:
    extends: { file: compose.portolan.yaml, service: portolan }
    depends_on: [fuseki]
    environment:
      PORTOLAN_UPSTREAM: http://fuseki:3030/ds/sparql
volumes:
  database:
  cache:
