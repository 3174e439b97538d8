function mpc = square
% Four made-up buses in a ring with one diagonal, and a fifth on a spur.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
1 3 0 0 0 0 1 1 0 110 1 1.1 0.9;
2 2 30 0 0 0 1 1 0 110 1 1.1 0.9;
3 1 60 0 1 0 1 1 0 110 1 1.1 0.9;
4 2 0 0 0 0 1 1 0 110 1 1.1 0.9;
5 1 10 0 0 0 1 1 0 110 1 1.1 0.9;
];
mpc.gen = [
1 50 0 0 0 1 100 1 150 0;
2 30 0 0 0 1 100 1 120 5;
3 20 0 0 0 1 100 1 90 0;
];
mpc.branch = [
1 2 0 0.1 0 60 70 0 0 0 1;
2 3 0 0.1 0 60 70 0 0 0 1;
3 4 0 0.1 0 30 30 0 0 0 1;
4 1 0 0.2 0 30 30 0 0 0 1;
1 3 0 0.2 0 45 45 0 1 1 1;
3 5 0 0.1 0 40 0 0 0 0 1;
];
mpc.gencost = [
2 0 0 3 0.01 10 0 0 0 0;
2 0 0 3 0.02 20 5 0 0 0;
1 0 0 3 0 0 40 1200 90 3200;
];
mpc.bus_name = {'North'; 'East'; 'Town'; 'Ridge'; 'Mill'};
