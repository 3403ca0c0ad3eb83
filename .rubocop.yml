AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude:
    - "dist/**/*"
    - "node_modules/**/*"
    - "test/cases/app/**/*"

Layout/LineLength:
  Max: 140

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# A value that crosses may be a BasicObject or a proxy, which `is_a?` would miss or call across for.
Style/CaseEquality:
  AllowOnConstant: true

# Examples and test programs are scripts, written as a user would write them.
Style/FrozenStringLiteralComment:
  Include:
    - "ruby/**/*"

Style/Documentation:
  Include:
    - "ruby/**/*"

Metrics/AbcSize:
  Max: 30
  Exclude:
    - "test/**/*"

Metrics/ClassLength:
  Max: 160
  Exclude:
    - "test/**/*"

Security/MarshalLoad:
  Exclude:
    - "test/**/*"
    - "bench/**/*"

Metrics/ModuleLength:
  Max: 160

Metrics/MethodLength:
  Max: 20
  CountAsOne: [heredoc]

Metrics/CyclomaticComplexity:
  Max: 12

Metrics/PerceivedComplexity:
  Max: 12

Metrics/ParameterLists:
  Max: 6

# A global is how a plugin hands an object to its host.
Style/GlobalVars:
  Exclude:
    - "src/playground/examples/*"
