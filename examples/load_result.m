function columns = load_result(file, table)
% LOAD_RESULT  A table of an lllbench result, as a struct of columns.
%   p = load_result('results/latest/points.json') reads a table from lllbench export. Of a whole
%   result, which is far slower, it reads the table "points", and load_result(file, 'tails') another.
%   A column of numbers is a vector with NaN for null, a column of text is a cell array with '' for
%   null, and any other is a cell array. It needs MATLAB R2016b or Octave 7.
%
%   jsondecode alone turns null into [], which [p.delta] drops, so that its columns no longer line up.
    if nargin < 2
        table = 'points';
    end
    records = jsondecode(fileread(file));
    if isfield(records, 'schema')
        records = records.(table);
    elseif nargin > 1
        error('load_result:table', '%s is one exported table, and holds no other.', file);
    end
    columns = struct();
    if isempty(records)
        return
    end
    if iscell(records)
        error('load_result:fields', 'The rows of "%s" differ in their fields.', table);
    end
    for name = fieldnames(records)'
        values = {records.(name{1})}';
        missing = cellfun('isempty', values);
        if any(cellfun('isclass', values, 'char'))
            values(missing) = {''};
        elseif all(missing | cellfun(@(v) isscalar(v) && ~isstruct(v), values))
            values(missing) = {NaN};
            values = cellfun(@double, values);
        end
        columns.(name{1}) = values;
    end
end
