format: jb-book
root: book/index
parts:
  - caption: The papers
    chapters:
      - file: book/dong2021
        sections:
          - file: notebooks/dong2021/problems
          - file: notebooks/dong2021/method
          - file: notebooks/dong2021/spring
          - file: notebooks/dong2021/pressure_vessel
          - file: notebooks/dong2021/welded_beam
          - file: notebooks/dong2021/ten_bar_truss
          - file: notebooks/dong2021/claims
          - file: notebooks/dong2021/exercises
  - caption: The record
    chapters:
      - file: book/scoreboard
      - file: book/errata
      - file: book/bibliography
