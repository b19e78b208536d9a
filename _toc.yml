format: jb-book
root: book/index
parts:
  - caption: Foundations
    chapters:
      - file: notebooks/course/design_problem
      - file: notebooks/course/stiffness
      - file: notebooks/course/constraints
      - file: notebooks/course/fair_comparison
      - file: notebooks/course/optimality
      - file: notebooks/course/surrogates
      - file: book/notation
      - file: book/glossary
  - caption: The papers
    chapters:
      - file: book/papadrakakis1998
        sections:
          - file: notebooks/papadrakakis1998/problems
          - file: notebooks/papadrakakis1998/method
          - file: notebooks/papadrakakis1998/connecting_rod
          - file: notebooks/papadrakakis1998/square_plate
          - file: notebooks/papadrakakis1998/frames
          - file: notebooks/papadrakakis1998/claims
          - file: notebooks/papadrakakis1998/choices
          - file: notebooks/papadrakakis1998/exercises
      - file: book/gantovnik2003
        sections:
          - file: notebooks/gantovnik2003/problem
          - file: notebooks/gantovnik2003/method
          - file: notebooks/gantovnik2003/reliability
          - file: notebooks/gantovnik2003/savings
          - file: notebooks/gantovnik2003/improvement
          - file: notebooks/gantovnik2003/choices
          - file: notebooks/gantovnik2003/exercises
      - file: book/hasancebi2014
        sections:
          - file: notebooks/hasancebi2014/frame
          - file: notebooks/hasancebi2014/method
          - file: notebooks/hasancebi2014/results
          - file: notebooks/hasancebi2014/claims
          - file: notebooks/hasancebi2014/exercises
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
      - file: book/rosso2021
        sections:
          - file: notebooks/rosso2021/problems
          - file: notebooks/rosso2021/method
          - file: notebooks/rosso2021/sickle
          - file: notebooks/rosso2021/himmelblau
          - file: notebooks/rosso2021/beam
          - file: notebooks/rosso2021/warren_truss
          - file: notebooks/rosso2021/claims
          - file: notebooks/rosso2021/training
          - file: notebooks/rosso2021/exercises
  - caption: Head to head
    chapters:
      - file: book/comparison
        sections:
          - file: notebooks/comparison/auto
          - file: notebooks/comparison/head_to_head
          - file: notebooks/comparison/unseen
          - file: notebooks/comparison/gradients
          - file: notebooks/comparison/records
      - file: book/choosing
  - caption: Your own problem
    chapters:
      - file: notebooks/guides/own_function
      - file: notebooks/guides/own_structure
      - file: notebooks/guides/own_method
  - caption: The record
    chapters:
      - file: book/scoreboard
      - file: book/errata
      - file: book/bibliography
  - caption: Using the book
    chapters:
      - file: book/teaching
      - file: book/editions
      - file: book/running
        sections:
          - file: book/speed_runs
          - file: book/speed_frames
          - file: book/speed_genetic
          - file: book/speed_shapes
          - file: book/speed_swarm
  - caption: Reference
    chapters:
      - file: book/reference/interface
      - file: book/reference/methods
      - file: book/reference/mechanics
      - file: book/reference/catalogues
      - file: book/reference/problems
        sections:
          - file: book/reference/problems/connecting_rod_4
          - file: book/reference/problems/connecting_rod_9
          - file: book/reference/problems/square_plate_5
          - file: book/reference/problems/square_plate_10
          - file: book/reference/problems/six_storey_frame
          - file: book/reference/problems/twenty_storey_frame
          - file: book/reference/problems/lattice_shell
          - file: book/reference/problems/frame_135
          - file: book/reference/problems/spring
          - file: book/reference/problems/pressure_vessel
          - file: book/reference/problems/welded_beam
          - file: book/reference/problems/ten_bar_truss
          - file: book/reference/problems/sickle
          - file: book/reference/problems/himmelblau
          - file: book/reference/problems/supported_beam
          - file: book/reference/problems/warren_truss
          - file: book/reference/problems/truss_18
          - file: book/reference/problems/truss_200
          - file: book/reference/problems/stepped_cantilever
      - file: book/reference/command_line
      - file: book/reference/result_files
      - file: book/reference/code_map
      - file: book/reference/sixth_paper
