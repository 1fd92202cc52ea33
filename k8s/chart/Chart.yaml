apiVersion: v2
name: portolan
description: A reverse proxy for SPARQL endpoints that adds regions, maps, paths, facets and an explorer.
version: 1.1.0
appVersion: "1.1.0"
kubeVersion: ">=1.27.0-0"
