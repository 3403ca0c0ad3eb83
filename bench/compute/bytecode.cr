# A stack machine: a `case` over an enum, on an array of instructions.
module Bytecode
  enum Op
    Push; Load; Store; Add; Multiply; Rest; Less; JumpIf; Halt
  end

  record Instruction, op : Op, operand : Int32 = 0

  def self.execute(code)
    stack, slots, counter = [] of Int64, Array.new(2, 0_i64), 0
    loop do
      instruction = code[counter]
      counter += 1
      case instruction.op
      in .push?     then stack << instruction.operand.to_i64
      in .load?     then stack << slots[instruction.operand]
      in .store?    then slots[instruction.operand] = stack.pop
      in .add?      then stack << stack.pop + stack.pop
      in .multiply? then stack << stack.pop * stack.pop
      in .rest?     then stack << stack.pop % instruction.operand
      in .less?     then stack << (stack.pop < instruction.operand ? 1_i64 : 0_i64)
      in .jump_if?  then counter = instruction.operand unless stack.pop.zero?
      in .halt?     then return slots[1]
      end
    end
  end

  def self.run
    steps = [{Op::Load, 1}, {Op::Push, 31}, {Op::Multiply, 0}, {Op::Load, 0}, {Op::Add, 0}, {Op::Rest, 1_000_003}, {Op::Store, 1},
             {Op::Load, 0}, {Op::Push, 1}, {Op::Add, 0}, {Op::Store, 0}, {Op::Load, 0}, {Op::Less, 3_000_000}, {Op::JumpIf, 0}, {Op::Halt, 0}]
    execute(steps.map { |op, operand| Instruction.new(op, operand) })
  end
end
