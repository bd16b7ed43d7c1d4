% Writes the Octave samples into the current folder.
H = complex([-1352 886 -3759; -3701 -6920 -100; 3349 -1261 4937], ...
            [700 -129 1829; 1723 4058 -2835; -8089 406 -2163]);
save -v6 octave-v6.mat H
save -v7 octave-v7.mat H
dlmwrite("octave-dlmwrite.csv", H)
save_header_format_string("# Created by Octave");
save -text octave-save.txt H
file = fopen("octave-display.txt", "w");
fputs(file, evalc("H"));
fclose(file);
file = fopen("octave-mat2str.txt", "w");
fputs(file, mat2str(H));
fclose(file);
