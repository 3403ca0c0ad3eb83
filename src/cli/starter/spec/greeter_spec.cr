require "spec"
require "../src/greeter"

describe Greeter do
  it "passes the greeting through each filter" do
    Greeter.filter { |text| "#{text}?" }
    Greeter.greet("Ada").should eq("Hello, Ada?")
  end
end
