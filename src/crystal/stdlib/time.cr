struct Time
end

require "./time/span"
