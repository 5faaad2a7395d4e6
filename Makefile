# make artifacts [CITY=demo] [OSM=...] [GTFS=...] [DATE=...] [DAYS=...] [FORCE=1] [OFFLINE=1] [FLAGS=...]
# make bench [INSTANCE=...] [LABELER=...] [ROUTER=...] [REGIONS=... DATE=...] [FLAGS=...]
# make bench BESIDE=release|paper|no-rules [RELEASE=commit] [INSTANCE=...] [REGIONS=... DATE=...] [FLAGS=...]
# docs/building.md describes the targets and the variables.

GO ?= go
CITY ?= demo
ARTIFACTS = artifacts
# Only the command line sets these, so that a stray environment variable cannot open the gate.
FORCE =
OFFLINE =
FLAGS =
BESIDE =
RELEASE =
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null)
QEMU ?= qemu-aarch64
PLATFORMS ?= linux-amd64 linux-arm64 darwin-amd64 darwin-arm64

PAGE := internal/runner/page
MOTIS := internal/runner/motis
OPENAPI := internal/runner/server/openapi.json

LINT_VERSION := v2.15.0
LINT_DIR := bin/tools/golangci-lint-$(LINT_VERSION)
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF_DIR := bin/tools/apidiff-$(APIDIFF_VERSION)
BUILD = CGO_ENABLED=0 $(GO) build -trimpath -ldflags "$(STRIP) -X github.com/hubwalk/hubwalk/internal/base/cli.version=$(VERSION)"

# Recipes read these from the environment, where spaces and quotes in paths do no harm.
export OSM GTFS DATE DAYS ARTIFACTS INSTANCE LABELER ROUTER

.PHONY: build artifacts test test-race test-arm64 bench lint promises page motis dist dist-check clean
.DELETE_ON_ERROR:

# Linking inside bin/ puts each program in place by a rename, so several makes may run at once.
build:
	@mkdir -p bin
	GOTMPDIR="$$PWD/bin" $(BUILD) -o bin/ ./cmd/...

artifacts: $(addprefix artifacts-,$(sort $(CITY)))

# GTFS is one path if that exists or is a single word, and otherwise a list, split as the shell would.
artifacts-%: build
	@set -e; \
	if [ -e "$$GTFS" ]; then set -- "$$GTFS"; \
	else case "$$GTFS" in ""|*" "*) eval "set -- $$GTFS";; *) set -- "$$GTFS";; esac; fi; \
	for feed do shift; set -- "$$@" --gtfs "$$feed"; done; \
	if [ -e "cities/$*.toml" ] || [ -z "$$OSM" ] || [ -z "$$GTFS" ]; then set -- "cities/$*.toml" "$$@"; fi; \
	exec bin/prep build "$$@" $${OSM:+--osm "$$OSM"} $${DATE:+--date "$$DATE"} $${DAYS:+--days "$$DAYS"} \
		--out "$$ARTIFACTS/$*" $(if $(filter-out 0,$(FORCE)),--force) $(if $(filter-out 0,$(OFFLINE)),--offline) $(FLAGS)

test:
	CGO_ENABLED=0 $(GO) test ./...

# The packages that start goroutines or share state between them. Most of transit's tests use one, so a few seeds will do.
SHARING = $(sort $(dir $(shell git grep -lE '^[[:space:]]*go [a-z]|[.]Go[^[:alnum:]]|"sync(/atomic)?"' -- '*.go')))
test-race:
	CGO_ENABLED=1 $(GO) test -race -short -timeout 20m $(addprefix ./,$(filter-out transit/,$(SHARING)))
	CGO_ENABLED=1 $(GO) test -race -short -timeout 20m ./transit -seeds 2

# The wings with assembly, and the searches that call it. QEMU= runs them on a real arm64 processor.
test-arm64:
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 $(GO) vet ./internal/artifact/... ./internal/routing/...
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 $(GO) test -short $(if $(QEMU),-exec $(QEMU)) ./internal/artifact/... ./internal/routing/...
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 $(GO) test -short $(if $(QEMU),-exec $(QEMU)) -run BruteForce ./transit -seeds 4

bench: build
	@$(GO) run ./internal/testkit/compare $(if $(BESIDE),beside $(BESIDE),run) $(addprefix --release ,$(RELEASE)) \
		$${INSTANCE:+--instance "$$INSTANCE"} $${LABELER:+--labeler "$$LABELER"} $${ROUTER:+--router "$$ROUTER"} \
		$(addprefix --region ,$(REGIONS)) $${DATE:+--date "$$DATE"} $(FLAGS)

lint: $(LINT_DIR)/golangci-lint
	@unformatted=$$("$$($(GO) env GOROOT)/bin/gofmt" -l .) && [ -z "$$unformatted" ] || \
		{ echo "gofmt would change: $$unformatted" >&2; exit 1; }
	$(GO) vet ./...
	$< run --allow-serial-runners ./...

$(LINT_DIR)/golangci-lint:
	GOBIN="$$PWD/$(LINT_DIR)" $(GO) install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

promises: $(APIDIFF_DIR)/apidiff
	@$(GO) run ./internal/testkit/promises check --apidiff $< $(addprefix --release ,$(RELEASE))

$(APIDIFF_DIR)/apidiff:
	GOBIN="$$PWD/$(APIDIFF_DIR)" $(GO) install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

page: build $(PAGE)/node_modules/.package-lock.json
	cd $(PAGE) && npm run lint && npm test

motis: $(MOTIS)/clients/node_modules/.package-lock.json
	CGO_ENABLED=0 $(GO) test ./$(MOTIS) -count 1 -run TestClients -clients

%/node_modules/.package-lock.json: %/package-lock.json
	cd $* && npm ci --ignore-scripts --no-audit --no-fund

dist: $(addprefix dist-,$(PLATFORMS))
	cd dist && { command -v sha256sum >/dev/null && sha256sum *.tar.gz || shasum -a 256 *.tar.gz; } >SHA256SUMS

# An archive has no source. Its README is docs/archive.md, and links to openapi.json lead to a copy beside the manual.
dist-%: STRIP = -s -w
dist-%: NAME = hubwalk-$(or $(VERSION),devel)-$*
dist-%:
	rm -rf dist/$(NAME) dist/hubwalk-*-$*.tar.gz
	mkdir -p dist/$(NAME)
	GOOS=$(word 1,$(subst -, ,$*)) GOARCH=$(word 2,$(subst -, ,$*)) $(BUILD) -o dist/$(NAME)/ ./cmd/...
	cp -R LICENSE cities docs dist/$(NAME)/
	cp $(OPENAPI) dist/$(NAME)/docs/
	for page in docs/*.md; do sed 's|](../$(OPENAPI))|](openapi.json)|g' $$page >dist/$(NAME)/$$page || exit; done
	sed 's|](|](docs/|g; s|](docs/\.\./|](|g' dist/$(NAME)/docs/archive.md >dist/$(NAME)/README.md
	tar -C dist -czf dist/$(NAME).tar.gz $(NAME)
	rm -rf dist/$(NAME)

dist-check: HOST = $(shell $(GO) env GOHOSTOS)-$(shell $(GO) env GOHOSTARCH)
dist-check:
	$(MAKE) dist-$(HOST)
	$(GO) test ./internal/testkit/manual -count 1 -run Archive -archive "$$PWD"/dist/hubwalk-*-$(HOST).tar.gz

# Published artifacts stay: a server may be reading them.
clean:
	rm -rf bin dist $(PAGE)/node_modules $(MOTIS)/clients/node_modules
