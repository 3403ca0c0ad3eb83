# Everyday use of well-known gems. It prints the same on MRI.
require "json"
require "active_support/all"
require "active_model"
require "tzinfo"
require "concurrent"
require "dry-types"

def show(*values) = puts(JSON.generate(values.as_json))

show "octopus".pluralize, "api_key".camelize, "Crème brûlée!".parameterize, 22.ordinalize, %w[a b c].to_sentence, "  ".presence
show({ a: { b: 1 } }.deep_merge(a: { c: 2 }).with_indifferent_access["a"], 1_234_567.to_s(:human_size), 12.5.to_d.round(1).to_s)
Time.zone = "America/New_York"
spring = Time.zone.parse("2021-03-13 12:00")
show (spring + 1.day).iso8601, (spring + 24.hours).iso8601, spring.beginning_of_quarter.to_date, 90.minutes.iso8601
show Thread.new { Time.zone }.value, TZInfo::Timezone.get("Europe/Oslo").utc_to_local(Time.utc(2020, 7, 1)).strftime("%H:%M %z")
show ActiveSupport::MessageVerifier.name, ActiveSupport::NumberHelper.number_to_currency(1234.5), I18n.t("date.day_names").first

cache = ActiveSupport::Cache::MemoryStore.new
show cache.fetch("answer", expires_in: 1.minute) { 42 }, cache.read("answer")
events = []
ActiveSupport::Notifications.subscribed(->(name, *, payload) { events << [name, payload] }, "order") do
  ActiveSupport::Notifications.instrument("order", id: 7) { sleep 0.001.seconds }
end
log = StringIO.new
ActiveSupport::TaggedLogging.new(ActiveSupport::Logger.new(log)).then { |logger| logger.tagged("shop") { logger.info("sold") } }
show events, log.string

class Current < ActiveSupport::CurrentAttributes
  attribute :user
end
Current.user = "ada"
show Current.user, Thread.new { Current.user }.value

class Signup
  include ActiveModel::Model
  include ActiveModel::Attributes
  include ActiveModel::Serializers::JSON

  attribute :age, :integer
  attribute :email, :string
  attribute :since, :date
  validates :email, presence: true, format: { with: /@/ }
  validates :age, numericality: { greater_than: 17 }
end
signup = Signup.new(age: "12", email: "ada", since: "2020-02-29")
show signup.valid?, signup.errors.full_messages, signup

pool = Concurrent::FixedThreadPool.new(2)
latch = Concurrent::CountDownLatch.new(4)
total = Concurrent::AtomicFixnum.new
4.times { |n| pool.post { sleep(0.01) && total.increment(n) && latch.count_down } }
show latch.wait(20), total.value, pool.tap(&:shutdown).wait_for_termination(20)
show Concurrent::Promises.zip(*(1..3).map { |n| Concurrent::Promises.future(n) { _1 * _1 } }).then { |*all| all.sum }.value!
show Concurrent::ScheduledTask.execute(0.02) { :later }.value, Concurrent::Future.execute { raise "no" }.tap(&:wait).reason.message
local = Concurrent::ThreadLocalVar.new(0)
local.value = 1
show local.value, Thread.new { local.value }.value, Concurrent::Map.new.compute_if_absent(:a) { 1 }

module Types
  include Dry.Types()
end
person = Types::Hash.schema(name: Types::Strict::String, age: Types::Params::Integer.constrained(gt: 0),
                            role: Types::String.default("guest".freeze))
show person.call(name: "Ada", age: "36"), person.try(name: "Ada", age: "-1").failure?, Types::Params::Decimal["1.50"].to_s
