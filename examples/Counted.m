classdef Counted < handle
    % The counted steps of lllbench, for an algorithm in MATLAB or Octave. round_trip.m uses them.
    %
    % The steps are those of clll_plugin.h, at the prices of docs/counts.md, but columns are numbered
    % from 1. A real array is a real form. There is no precision rescue, so keep to well-conditioned
    % channels.

    properties
        B, U   % the basis, and its transform
        mu     % mu(k, l)
        norm   % the squared Gram-Schmidt lengths
        m, n, parts, counts
        tie = 2^-33;   % as in lllbench: rounding errors must not decide a tie
    end

    methods
        function lat = Counted(basis, parts)
            % An entry has 2 parts, or 1 in a real form.
            [lat.m, lat.n] = size(basis);
            lat.B = basis;
            lat.U = full(eye(lat.n));
            lat.parts = parts;
            lat.counts = struct('iterations', 0, 'lovasz_tests', 0, 'swaps', 0, 'sort_swaps', 0, ...
                'insertions', 0, 'size_reductions', 0, 'updates', 0, 'flops', 0, 'loop_flops', 0, ...
                'flops_gso', 0, 'flops_size_adjacent', 0, 'flops_size_full', 0, 'flops_lovasz', 0, ...
                'flops_swap', 0, 'real_mults', 0, 'real_adds', 0, 'real_divs', 0, 'real_sqrts', 0);
        end

        function charge(lat, phase, flops, operations)
            % Pays for arithmetic in the phase gso, size_adjacent, size_full, lovasz or swap. Without
            % its real [multiplications, additions, divisions], those counts become null.
            c = lat.counts;
            if nargin < 4
                operations = NaN(1, 3);
                c.real_sqrts = NaN;
            end
            c.(['flops_' phase]) = c.(['flops_' phase]) + flops;
            c.flops = c.flops + flops;
            c.loop_flops = c.loop_flops + flops * ~(strcmp(phase, 'gso') && isempty(lat.norm));
            c.real_mults = c.real_mults + operations(1);
            c.real_adds = c.real_adds + operations(2);
            c.real_divs = c.real_divs + operations(3);
            lat.counts = c;
        end

        function goes_on = next_iteration(lat)
            lat.count('iterations');
            assert(lat.counts.iterations <= 1e6 + 100 * lat.n^3, 'the algorithm does not end');
            goes_on = true;
        end

        function gso(lat, sorts)
            % If it sorts, each step takes the shortest vector that is left.
            sorts = nargin > 1 && sorts;
            entries = lat.m * lat.n;
            p = lat.parts;
            pairs = lat.n * (lat.n - 1) / 2;
            products = entries * p + 2 * lat.m * pairs * p^2;
            lat.charge('gso', 2 * entries * lat.n, [products, products, pairs * p]);
            if sorts
                adds = (entries + pairs) * p;
                lat.charge('gso', 2 * entries - lat.n + 3 * pairs, [adds + pairs, adds, 0]);
            end
            rest = lat.B;
            lat.mu = full(eye(lat.n));
            for i = 1:lat.n
                lengths = sum(abs(rest).^2, 1);
                k = i;
                for j = i + 1:lat.n * sorts
                    if lengths(j) < (1 - lat.tie) * lengths(k), k = j; end
                end
                if k ~= i
                    lat.exchange(i, k);
                    rest(:, [i k]) = rest(:, [k i]);
                    lat.count('sort_swaps');
                end
                later = i + 1:lat.n;
                row = rest(:, i)' * rest(:, later) / lengths(k);
                rest(:, later) = rest(:, later) - rest(:, i) * row;
                lat.norm(i) = lengths(k);
                lat.mu(later, i) = row.';
            end
        end

        function subtract_multiple(lat, k, l, r, name)
            % b_k = b_k - r b_l, for l < k and a Gaussian integer r.
            if nargin < 5, name = 'updates'; end
            if l >= k, error('a step needs the columns %d < %d', l, k); end
            if r == 0, return; end
            lat.B(:, k) = lat.B(:, k) - r * lat.B(:, l);
            lat.U(:, k) = lat.U(:, k) - r * lat.U(:, l);
            lat.mu(k, :) = lat.mu(k, :) - r * lat.mu(l, :);
            lat.count(name);
            phases = {'size_full', 'size_adjacent'};
            products = (lat.m + l + lat.n) * lat.parts^2;
            lat.charge(phases{1 + (l == k - 1)}, 2 * (lat.m + l), [products, products, 0]);
        end

        function size_reduce(lat, k, l)
            x = [real(lat.mu(k, l)), imag(lat.mu(k, l))];
            r = fix(x + (0.5 - lat.tie) * sign(x));
            lat.subtract_multiple(k, l, r(1) + 1i * r(2), 'size_reductions');
        end

        function size_reduce_down_from(lat, k, l)
            for earlier = l:-1:1
                lat.size_reduce(k, earlier);
            end
        end

        function holds = lovasz_holds(lat, k, delta)
            lat.pay_test(3, lat.parts + 1, lat.parts);
            holds = lat.norm(k) >= (delta - abs(lat.mu(k, k - 1))^2) * lat.norm(k - 1);
        end

        function holds = siegel_holds(lat, k, zeta)
            lat.pay_test(1, 1, 0);
            holds = lat.norm(k - 1) <= zeta * lat.norm(k);
        end

        function point = deep_insertion_point(lat, k, delta)
            % The first position at which b_k fails the deep condition, or k.
            projection = lat.norm(k);
            point = k;
            for i = k - 1:-1:1
                lat.pay_test(4, lat.parts + 2, lat.parts);
                projection = projection + abs(lat.mu(k, i))^2 * lat.norm(i);
                if projection < delta * lat.norm(i), point = i; end
            end
        end

        function swap_columns(lat, k)
            % Exchanges b_k-1 and b_k, and updates the GSO.
            old = lat.mu(k, k - 1);
            left = lat.norm(k - 1);
            right = lat.norm(k);
            first = right + abs(old)^2 * left;
            lat.exchange(k - 1, k);
            lat.norm([k - 1, k]) = [first, right * (left / first)];
            lat.mu(k, k - 1) = conj(old) * (left / first);
            later = k + 1:lat.n;
            map = [lat.mu(k, k - 1), 1; right / first, -old];
            lat.mu(later, [k - 1, k]) = lat.mu(later, [k - 1, k]) * map;
            p = lat.parts;
            each = [p + 2 * p^2, 2 * p^2, 0];
            lat.charge('swap', 6 * numel(later) + 7, [2 * p + 2, p, 2] + numel(later) * each);
        end

        function insert_column(lat, k, l)
            % Moves b_k to position l.
            if l >= k, error('a step needs the columns %d < %d', l, k); end
            lat.count('insertions');
            for at = k:-1:l + 1
                lat.swap_columns(at);
            end
        end
    end

    methods (Access = private)
        function count(lat, name)
            lat.counts.(name) = lat.counts.(name) + 1;
        end

        function pay_test(lat, flops, mults, adds)
            lat.count('lovasz_tests');
            lat.charge('lovasz', flops, [mults, adds, 0]);
        end

        function exchange(lat, i, k)
            lat.B(:, [i k]) = lat.B(:, [k i]);
            lat.U(:, [i k]) = lat.U(:, [k i]);
            lat.mu([i k], 1:i - 1) = lat.mu([k i], 1:i - 1);
            lat.count('swaps');
        end
    end

    methods (Static)
        function run(algorithm, bases, transforms, counts)
            % Runs it on a .mat file of `lllbench basis --trials`, and writes the two files for
            % --transforms and --transforms-counts.
            stack = struct2cell(load(bases));
            stack = stack{1};
            shape = size(stack);
            U = zeros([shape(2), shape(2:end)]);
            values = [];
            for t = size(stack(:, :, :), 3):-1:1
                lat = Counted(stack(:, :, t), 2 - isreal(stack));
                fingerprint = sum(abs(lat.B).^2, 1) * (1:lat.n)';
                algorithm(lat);
                U(:, :, t) = lat.U;
                values(:, t) = [cell2mat(struct2cell(lat.counts)); fingerprint];
            end
            save(transforms, 'U', '-v7');
            names = [fieldnames(lat.counts)', {'fingerprint'}];
            known = ~any(isnan(values), 2);
            file = fopen(counts, 'w');
            fprintf(file, '%s\n', strjoin(names(known), ','));
            fprintf(file, [repmat('%.17g,', 1, sum(known) - 1), '%.17g\n'], values(known, :));
            fclose(file);
        end
    end
end
