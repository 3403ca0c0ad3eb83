# frozen_string_literal: true

HELPER = "helper"
