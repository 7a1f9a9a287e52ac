version: v2
plugins:
  - local: [go, tool, protoc-gen-go]
    out: .
    opt: module=github.com/kinetic-mst/kmst
  - local: [go, tool, protoc-gen-connect-go]
    out: .
    opt: [module=github.com/kinetic-mst/kmst, package_suffix, simple]
