inherit_from: ../../.rubocop.yml

# These programs follow their Crystal twins line by line.
Naming/MethodParameterName:
  Enabled: false

Metrics/AbcSize:
  Enabled: false

Style/CombinableLoops:
  Enabled: false
