## Synthetic control and its difference in differences: did a policy in region 1 change its outcome?

pkg load mirroropt
randn ("state", 1);

## 25 regions follow three common trends for 30 years.  From year 21, region 1 drops by 15.
regions = 25;
before = 1:20;
after = 21:30;
outcomes = 100 + 2 * cumsum (randn (30, 3)) * randn (3, regions) + randn (30, regions);
outcomes(:,1) = mean (outcomes(:,[4 9 17]), 2) + randn (30, 1) / 2;
outcomes(after,1) -= 15;

## Match each region in turn with a mix of the untreated others.
ratios = zeros (1, regions);
for region = 1:regions
  donors = setdiff (2:regions, region);
  objective = objective_least_squares (outcomes(before,donors), outcomes(before,region));
  fits(region) = amd (objective, [], domain_simplex ());
  misfit = outcomes(:,region) - outcomes(:,donors) * fits(region).x;
  ratios(region) = sqrt (meansq (misfit(after)) / meansq (misfit(before)));
  effects(region) = mean (misfit(after));
endfor

mirror_summary (fits(1), cellstr (num2str ((2:regions)', "region %d")));
p_value = mean (ratios >= ratios(1));
printf ("Effect %.1f; placebo p-value %.2f\n", effects(1), p_value);

## Synthetic difference in differences also weights the years, and lets both fits differ by a
## constant.  The ridges are those of Arkhangelsky, Athey, Hirshberg, Imbens and Wager (2021).
## They spread the weights, which costs some bias where a few regions match as well as here.
controls = outcomes(:,2:end);
noise = var (diff (controls(before,:))(:));
unit_ridge = numel (before) * sqrt (numel (after)) * noise;
year_ridge = 1e-12 * columns (controls) * noise;
match = @(A, b, ridge) amd (objective_sum (objective_least_squares (A, b, "intercept", true),
                                           penalty_ridge (ridge)), [], domain_simplex ());
units = match (controls(before,:), outcomes(before,1), unit_ridge);
years = match (controls(before,:)', mean (controls(after,:)), year_ridge);

difference = outcomes(:,1) - controls * units.x;
double_difference = mean (difference(after)) - years.x' * difference(before);
printf ("Effect by synthetic difference in differences %.1f\n", double_difference);
