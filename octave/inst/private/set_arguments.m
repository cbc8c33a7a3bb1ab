## Sets fields of an objective or a domain from a constructor's arguments: first by position, in the
## order of NAMES, then as name/value pairs or a struct.  A struct with a type is a domain or an
## objective, and so a value.  The core refuses a field that is unknown.

function object = set_arguments (object, names, given)
  k = 1;
  while (k <= min (numel (given), numel (names)) && ! starts_options (given{k}))
    object.(names{k}) = given{k};
    k += 1;
  endwhile

  while (k <= numel (given))
    item = given{k};
    if (isstruct (item) && isscalar (item) && starts_options (item))
      for [value, name] = item
        object.(lower (name)) = value;
      endfor
      k += 1;
    elseif (isnumeric (item) && isempty (item))
      k += 1;
    elseif (! ischar (item) || ! isrow (item))
      error ("mirroropt:input", "expected the name of an option (%s), but got a %s",
             strjoin (names, ", "), class (item));
    elseif (k == numel (given))
      error ("mirroropt:input", "option '%s' has no value: options come as name/value pairs", item);
    else
      object.(lower (item)) = given{k+1};
      k += 2;
    endif
  endwhile
endfunction

function yes = starts_options (item)
  yes = ischar (item) || (isstruct (item) && ! isfield (item, "type"));
endfunction
