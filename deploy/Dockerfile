# Build from the repository's root: docker build -f deploy/Dockerfile -t portolan .
FROM node:22-bookworm-slim AS node

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
COPY --from=node /usr/local /usr/local
WORKDIR /source
COPY . .
RUN dotnet publish proxy -c Release -o /app && mkdir /cache

# A chiseled image has no shell and no ICU. Portolan is built with invariant globalization, and needs neither.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble-chiseled
COPY --from=build /app /app
COPY --from=build --chown=1654:1654 /cache /var/cache/portolan
ENV PORTOLAN_URLS=http://*:8080 PORTOLAN_CACHE_DIR=/var/cache/portolan PORTOLAN_LOG_FORMAT=json ASPNETCORE_HTTP_PORTS=
USER 1654
EXPOSE 8080
ENTRYPOINT ["/app/portolan"]
CMD ["serve"]
