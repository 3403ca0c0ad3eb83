require "./ecr/macros"
