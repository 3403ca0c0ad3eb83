# The roots of the type hierarchy, and the macros that every program may use.
require "../object"
require "../object/accessors"
require "../object/generated_methods"
require "../kernel_macros"
require "../comparable"
require "../value"
require "../struct"
require "../reference"
require "../nil"
require "../bool"
require "../enum"
require "../steppable"

@[Autoload(Exception::CallStack)]
require "../call_stack"
@[Autoload(GC)]
require "../gc"
