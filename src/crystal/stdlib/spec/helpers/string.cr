# Checks a method that returns a string together with its overload that takes an IO first.
module Spec::Methods
  macro assert_prints(call, *, should expectation, file = __FILE__, line = __LINE__)
    {{call}}.should(be_a(::String), file: {{file}}, line: {{line}}).should({{expectation}}, file: {{file}}, line: {{line}})
    %printed = ::String.build do |%io|
      {% if call.receiver %}{{call.receiver}}.{% end %}{{call.name}}(
        %io,
        {% for argument in call.args %} {{argument}}, {% end %}
        {% for argument in call.named_args || [] of Nil %} {{argument.name}}: {{argument.value}}, {% end %}
      ) {{call.block}}
    end
    %printed.should({{expectation}}, file: {{file}}, line: {{line}})
  end

  macro assert_prints(call, str, *, file = __FILE__, line = __LINE__)
    assert_prints({{call}}, should: eq({{str}}), file: {{file}}, line: {{line}})
  end
end
