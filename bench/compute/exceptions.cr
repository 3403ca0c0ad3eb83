# Raising through a few calls and an `ensure`.
module Exceptions
  class Overdrawn < Exception
  end

  class Account
    getter balance = 0, attempts = 0

    def withdraw(amount)
      raise ArgumentError.new("not an amount: #{amount}") if amount == 0
      raise Overdrawn.new("short by #{amount - balance}") if amount > balance
      @balance -= amount
    end

    def transact(amount)
      @balance += 35
      withdraw(amount)
    ensure
      @attempts += 1
    end
  end

  def self.run
    account = Account.new
    failures = (1..200_000).sum do |round|
      account.transact(round * 37 % 101)
      0
    rescue error : Overdrawn
      error.message.to_s.size
    rescue ArgumentError
      1
    end
    "#{failures} #{account.attempts}"
  end
end
