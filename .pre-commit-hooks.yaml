- id: pint-codata-audit
  name: physical constants of one year
  description: Fails on a mix of CODATA years, on another year than --year, and on a likely typo.
  # A mix shows only in the whole tree, so the changed files are not passed.
  entry: pint-codata audit . --strict
  pass_filenames: false
  types: [text]
  language: python
