# frozen_string_literal: true

# A plugin: the host stores this block and calls it for each greeting.
Greeter.filter { |text| "#{text.upcase}!" }
