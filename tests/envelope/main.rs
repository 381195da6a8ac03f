mod adsr;
mod smoother;
