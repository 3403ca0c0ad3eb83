# Templates with Crystal between `<%` and `%>`, which are compiled into the program.
module ECR
  # Appends the template's text to the IO in the variable *io_name*.
  macro embed(filename, io_name)
    {% embed_template(filename, io_name) %}
  end

  macro render(filename)
    ::String.build do |%io|
      ::ECR.embed({{ filename }}, %io)
    end
  end

  macro def_to_s(filename)
    def to_s(__io__ : IO) : Nil
      ::ECR.embed({{ filename }}, __io__)
    end
  end
end
