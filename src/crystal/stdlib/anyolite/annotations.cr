# A form that ends in `InstanceMethod` or `ClassMethod` goes on the type, and takes the method's name first.
module Anyolite
  # Hides a method.
  annotation Exclude
  end

  annotation ExcludeInstanceMethod
  end

  annotation ExcludeClassMethod
  end

  # Shows a method that `ExcludeInstanceMethod` would hide.
  annotation Include
  end

  annotation IncludeInstanceMethod
  end

  # Gives a method another name.
  annotation Rename
  end

  annotation RenameInstanceMethod
  end

  annotation RenameClassMethod
  end

  # Shows only one overload, optionally with other parameters.
  annotation Specialize
  end

  annotation SpecializeInstanceMethod
  end

  annotation SpecializeClassMethod
  end

  # Stubs show the parameters, or the first few, as positional.
  annotation WrapWithoutKeywords
  end

  annotation WrapWithoutKeywordsInstanceMethod
  end

  annotation WrapWithoutKeywordsClassMethod
  end

  # Stubs show the parameters as keywords.
  annotation ForceKeywordArg
  end

  annotation ForceKeywordArgInstanceMethod
  end

  annotation ForceKeywordArgClassMethod
  end

  # Drops the result.
  annotation ReturnNil
  end

  annotation ReturnNilInstanceMethod
  end

  annotation ReturnNilClassMethod
  end

  # Gives the number of values that the method yields, and the type of the block's result.
  annotation AddBlockArg
  end

  annotation AddBlockArgInstanceMethod
  end

  annotation AddBlockArgClassMethod
  end

  # Takes an optional block, which `Anyolite.obtain_given_rb_block` gives.
  annotation StoreBlockArg
  end

  annotation StoreBlockArgInstanceMethod
  end

  annotation StoreBlockArgClassMethod
  end

  # Gives a type another name.
  annotation RenameClass
  end

  annotation RenameModule
  end

  # Hides a constant or a nested type.
  annotation ExcludeConstant
  end

  # Gives a constant or a nested type another name.
  annotation RenameConstant
  end

  # Names a generic type's parameters. The compiler knows them, so this changes nothing.
  annotation SpecifyGenericTypes
  end

  # Hides the methods of superclasses and included modules.
  annotation IgnoreAncestorMethods
  end

  # Stubs show all of the type's parameters as positional.
  annotation NoKeywordArgs
  end

  # Stubs show required parameters as positional and optional ones as keywords.
  annotation DefaultOptionalArgsToKeywordArgs
  end
end
