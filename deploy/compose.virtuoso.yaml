# Portolan before Virtuoso. The files in ./data, or in the folder DATA, are loaded when Virtuoso first starts.
#   DBA_PASSWORD=... docker compose -f deploy/compose.virtuoso.yaml up
services:
  virtuoso:
    image: ${VIRTUOSO_IMAGE:-docker.io/openlink/virtuoso-opensource-7:7.2.14}
    environment:
      DBA_PASSWORD: ${DBA_PASSWORD:?Choose a password for the administrator}
    volumes:
      - database:/database
      - ${DATA:-./data}:/usr/share/proj:ro
      - ./virtuoso-load.sql:/initdb.d/load.sql:ro
  portolan:
    extends: { file: compose.portolan.yaml, service: portolan }
    depends_on: [virtuoso]
    environment:
      PORTOLAN_UPSTREAM: http://virtuoso:8890/sparql
volumes:
  database:
  cache:
