- id: pilat-c
  name: pilat-c
  description: Write the ACSL loop annotations of C files.
  entry: pilat-c annotate --in-place
  args: ["--"]
  language: rust
  files: \.c$
  require_serial: true

- id: pilat-c-check
  name: pilat-c --check
  description: Fail when a C file's ACSL loop annotations are missing or stale.
  entry: pilat-c annotate --check
  args: ["--"]
  language: rust
  files: \.c$
  require_serial: true
