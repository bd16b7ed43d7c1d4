% Writes LLL on the counted steps of Counted.m, brings it to lllbench, and draws its bit error rate
% beside that of the built-in one. Change it into your own algorithm. Run it in an empty folder, with
% lllbench on the PATH:
%
%     octave round_trip.m

addpath(fileparts(mfilename('fullpath')));

% Octave needs a script's functions before their use. For MATLAB, move this one to the end.
function mine(lat)
    lat.gso();
    k = 2;
    while k <= lat.n && lat.next_iteration()
        lat.size_reduce(k, k - 1);
        if lat.lovasz_holds(k, 0.75)
            lat.size_reduce_down_from(k, k - 2);
            k = k + 1;
        else
            lat.swap_columns(k);
            k = max(k - 1, 2);
        end
    end
end

assert(system('lllbench basis --n 4 --trials 100 -o H.mat') == 0);
Counted.run(@mine, 'H.mat', 'U.mat', 'counts.csv');

own = ' --n 4 --transforms U.mat --transforms-counts counts.csv --name mine';
link = ' --leaves mu --detector sic --snr 12:4:24 --errors 300';
assert(system(['lllbench sweep -o sweep.json' own]) == 0);
assert(system(['lllbench ber -o ber.json' own link]) == 0);
assert(system('lllbench plot ber.json --figure ber_vs_snr') == 0);
