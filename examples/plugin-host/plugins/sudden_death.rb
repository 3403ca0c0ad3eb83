# frozen_string_literal: true

# From the sixth round on, every blow counts double.
Arena.rule { |blow| Arena.round >= 6 ? blow.damage * 2 : blow.damage }
