# The codes that IANA lists. An application's own, from 4000, are made with `new`.
enum HTTP::WebSocket::CloseCode
  {% for name, code in {
    NormalClosure: 1000, GoingAway: 1001, ProtocolError: 1002, UnsupportedData: 1003, NoStatusReceived: 1005, AbnormalClosure: 1006,
    InvalidFramePayloadData: 1007, PolicyViolation: 1008, MessageTooBig: 1009, MandatoryExtension: 1010, InternalServerError: 1011,
    ServiceRestart: 1012, TryAgainLater: 1013, BadGateway: 1014, TLSHandshake: 1015,
  } %}
    {{name}} = {{code}}
  {% end %}
end
