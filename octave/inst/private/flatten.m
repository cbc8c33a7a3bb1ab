## The arguments GIVEN as one row, with each cell array or struct array replaced by its items.

function items = flatten (given)
  items = {};
  for item = given
    if (iscell (item{1}))
      items = [items, item{1}(:)'];
    elseif (isstruct (item{1}))
      items = [items, num2cell(item{1}(:)')];
    else
      items(end+1) = item;
    endif
  endfor
endfunction
