# frozen_string_literal: true

"embedded".upcase
