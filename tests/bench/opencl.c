/* Hillis-Steele prefix sums in OpenCL, to run under Oclgrind. Prints the seconds and a checksum. */
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <stdlib.h>

#include "tests/bench/measure.h"

static const char *source =
    "kernel void round_of(global const long *now, global long *next, int k) {"
    "    int i = get_global_id(0);"
    "    next[i] = i >= k ? now[i] + now[i - k] : now[i];"
    "}";

static void check(cl_int status) {
    if (status != CL_SUCCESS)
        give_up("OpenCL error %d", status);
}

int main(int argc, char **argv) {
    size_t n = argc > 1 ? strtoul(argv[1], NULL, 10) : 1, bytes = n * sizeof(Word);
    Word *words = xcalloc(n, sizeof *words);
    for (size_t i = 0; i < n; i++)
        words[i] = (Word)(i * 7919 % 1009);

    cl_platform_id platform;
    cl_device_id device;
    check(clGetPlatformIDs(1, &platform, NULL));
    check(clGetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, NULL));
    cl_context context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
    cl_command_queue queue = clCreateCommandQueue(context, device, 0, NULL);
    cl_program program = clCreateProgramWithSource(context, 1, &source, NULL, NULL);
    check(clBuildProgram(program, 1, &device, "", NULL, NULL));
    cl_kernel kernel = clCreateKernel(program, "round_of", NULL);
    cl_mem buffers[2];
    for (int i = 0; i < 2; i++)
        buffers[i] = clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, bytes, words, NULL);

    double start = cpu_seconds();
    int now = 0;
    for (cl_int k = 1; (size_t)k < n; k *= 2, now = !now) {
        check(clSetKernelArg(kernel, 0, sizeof(cl_mem), &buffers[now]));
        check(clSetKernelArg(kernel, 1, sizeof(cl_mem), &buffers[!now]));
        check(clSetKernelArg(kernel, 2, sizeof k, &k));
        check(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &n, NULL, 0, NULL, NULL));
    }
    check(clEnqueueReadBuffer(queue, buffers[now], CL_TRUE, 0, bytes, words, 0, NULL, NULL));
    printf("%f %lld\n", cpu_seconds() - start, (long long)checksum(words, n));
    free(words);
    return EXIT_SUCCESS;
}
