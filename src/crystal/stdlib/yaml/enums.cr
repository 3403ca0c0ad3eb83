# The kinds of event, and the ways a node can be written. `runtime/yaml/index.ts` relies on their order.
module YAML
  {% for name, members in {
                            EventKind: "NONE STREAM_START STREAM_END DOCUMENT_START DOCUMENT_END ALIAS SCALAR " +
                                       "SEQUENCE_START SEQUENCE_END MAPPING_START MAPPING_END",
                            ScalarStyle:   "ANY PLAIN SINGLE_QUOTED DOUBLE_QUOTED LITERAL FOLDED",
                            SequenceStyle: "ANY BLOCK FLOW",
                            MappingStyle:  "ANY BLOCK FLOW",
                          } %}
    enum {{name}}
      {{members.split.join("\n").id}}
    end
  {% end %}

  enum ScalarStyle
    def quoted? : Bool
      single_quoted? || double_quoted?
    end
  end
end
