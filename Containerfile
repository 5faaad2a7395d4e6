# A small image with prep and query. docs/deploy.md shows how to build and run it.
ARG GO_IMAGE=docker.io/library/golang:1.26

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION=devel
RUN make build VERSION="${VERSION}" STRIP="-s -w" && mkdir -p /empty/data /empty/tmp

# The programs are static and hold their own time zones. Beyond them, HTTPS needs only the certificate authorities.
FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /src/bin/prep /src/bin/query /usr/local/bin/
COPY --from=build /src/cities /usr/share/hubwalk/cities
COPY --from=build /src/LICENSE /usr/share/hubwalk/
COPY --from=build --chown=65532:65532 /empty /
ENV PATH=/usr/local/bin XDG_CACHE_HOME=/data/cache
USER 65532:65532
WORKDIR /data
EXPOSE 8080
CMD ["query", "--help"]
