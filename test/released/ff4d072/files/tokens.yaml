tokens:
  - name: the viewer
    role: viewer
    sha256: bff6fd636b7ed3bfeabdf46eeffc89ad388d19e43db2647b64ce33f15d6132da
  - name: the operator
    role: operator
    sha256: 341828f5e4f1987761953ebfaf86b54bc357e2949755121607900e230644b789
  - name: the instructor
    role: instructor
    sha256: 7f1869feecf99a202d97934a9d3b0fa54d43089d13ef36a119614c4b074b844f
  - name: bench
    role: adapter
    sha256: 0cfaa4c165d57be694bb1acf3bae72c33bd67fe7c547db46ce5b8130ae9e438f
    devices:
      - S2
      - London
