# frozen_string_literal: true

require_relative "crystal_folder"

module Zoisite
  # Loads app/crystal as one program, and again whenever Rails reloads its classes.
  class Railtie < ::Rails::Railtie
    # While the Crystal does not compile, every request shows why.
    class CompileCheck
      def initialize(app, folder)
        @app = app
        @folder = folder
      end

      def call(env)
        @folder.check
        @app.call(env)
      end
    end

    config.zoisite = ActiveSupport::OrderedOptions.new
    config.zoisite.path = "app/crystal"

    def folder = @folder ||= CrystalFolder.new(::Rails.root.join(config.zoisite.path).to_s)

    initializer "zoisite.configure", before: :load_config_initializers do
      Zoisite.configure { |settings| settings.instrumenter = ActiveSupport::Notifications }
    end

    initializer "zoisite.load", after: :load_config_initializers do |app|
      crystal = folder
      reloads = app.config.respond_to?(:reloading_enabled?) ? app.config.reloading_enabled? : !app.config.cache_classes
      Zoisite.configure { |settings| settings.pool = config.zoisite.pool } if config.zoisite.pool
      if reloads
        watcher = app.config.file_watcher.new([], { crystal.path => [:cr] }) { nil }
        app.reloaders << watcher
        app.reloader.to_run { watcher.execute_if_updated }
        app.config.middleware.use(CompileCheck, crystal)
      end
      # Before the application's own blocks, which may use what it defines.
      app.reloader.to_prepare(prepend: true) { reloads ? crystal.load_or_note_error : crystal.load }
    end

    rake_tasks do
      namespace :zoisite do
        desc "Check every method in app/crystal whose parameters have types"
        task(:check) { Railtie.instance.folder.type_check or abort }

        desc "Check app/crystal, and fill the cache that the application boots from"
        task(precompile: :check) { Railtie.instance.folder.precompile }
      end
      Rake::Task["assets:precompile"].enhance(["zoisite:precompile"]) if Rake::Task.task_defined?("assets:precompile")
    end
  end
end
