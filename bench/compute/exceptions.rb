# Raising through a few calls and an `ensure`.
module Exceptions
  class Overdrawn < StandardError; end

  class Account
    attr_reader :balance, :attempts

    def initialize
      @balance = @attempts = 0
    end

    def withdraw(amount)
      raise ArgumentError, "not an amount: #{amount}" if amount.zero?
      raise Overdrawn, "short by #{amount - balance}" if amount > balance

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
    rescue Overdrawn => e
      e.message.size
    rescue ArgumentError
      1
    end
    "#{failures} #{account.attempts}"
  end
end
