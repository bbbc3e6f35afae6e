-- Hillis-Steele prefix sums for the benchmark. Prints the seconds and a checksum.
local n = tonumber(arg[1])
local now, following = {}, {}
for i = 1, n do
  now[i] = (i - 1) * 7919 % 1009
  following[i] = 0
end

local start = os.clock()
local k = 1
while k < n do
  table.move(now, 1, k, 1, following)
  for i = k + 1, n do
    following[i] = now[i] + now[i - k]
  end
  now, following = following, now
  k = 2 * k
end
local seconds = os.clock() - start

local sum = 0
for i = 1, n do
  sum = (31 * sum + now[i]) % 1000000007
end
print(seconds, sum)
