# The twin of bytecode.cr.
module Bytecode
  Instruction = Struct.new(:op, :operand)

  def self.execute(code)
    stack = []
    slots = [0, 0]
    counter = 0
    loop do
      instruction = code[counter]
      counter += 1
      case instruction.op
      when :push then stack << instruction.operand
      when :load then stack << slots[instruction.operand]
      when :store then slots[instruction.operand] = stack.pop
      when :add then stack << (stack.pop + stack.pop)
      when :multiply then stack << (stack.pop * stack.pop)
      when :rest then stack << (stack.pop % instruction.operand)
      when :less then stack << (stack.pop < instruction.operand ? 1 : 0)
      when :jump_if then counter = instruction.operand unless stack.pop.zero?
      when :halt then return slots[1]
      end
    end
  end

  def self.run
    steps = [[:load, 1], [:push, 31], [:multiply], [:load, 0], [:add], [:rest, 1_000_003], [:store, 1],
             [:load, 0], [:push, 1], [:add], [:store, 0], [:load, 0], [:less, 3_000_000], [:jump_if, 0], [:halt]]
    execute(steps.map { |op, operand| Instruction.new(op, operand) })
  end
end
